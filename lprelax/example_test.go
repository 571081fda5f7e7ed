package lprelax_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tourproof/tourproof/lprelax"
	"github.com/tourproof/tourproof/tsp"
)

// Two triangles far apart satisfy the degree equations. A subtour cut joins them.
func ExampleSolve() {
	points := []tsp.Point{{X: 0, Y: 0}, {X: 3, Y: 0}, {X: 3, Y: 4}, {X: 100, Y: 0}, {X: 100, Y: 4}, {X: 103, Y: 0}}
	inst, err := tsp.FromPoints(points, tsp.RoundedEuclidean)
	if err != nil {
		log.Fatal(err)
	}
	for _, cuts := range []lprelax.Cuts{lprelax.NoCuts, lprelax.Subtour} {
		res, err := lprelax.Solve(context.Background(), inst, lprelax.Options{Cuts: cuts})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(res.Status, res.LowerBound)
	}
	// Output:
	// solved 24
	// solved 210
}

package bnb_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/tourproof/tourproof/bnb"
	"github.com/tourproof/tourproof/tsp"
)

func ExampleSolve() {
	inst, err := tsp.ReadFile("../testdata/tsplib/k5.tsp")
	if err != nil {
		log.Fatal(err)
	}
	res, err := bnb.Solve(context.Background(), inst, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Status, res.Length, res.Tour)
	// Output: optimal 19 [0 2 1 4 3]
}

// A deadline is a time limit. The result then holds the best tour and its proved gap.
func ExampleSolve_timeLimit() {
	inst, err := tsp.FromPoints([]tsp.Point{{X: 0, Y: 0}, {X: 3, Y: 4}, {X: 3, Y: 0}, {X: 0, Y: 4}}, tsp.RoundedEuclidean)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	res, err := bnb.Solve(ctx, inst, bnb.Options{Gap: 0.01})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	gap, _ := res.Gap()
	fmt.Println(res.Length, res.LowerBound, gap)
	// Output: 14 14 0
}

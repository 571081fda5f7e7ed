package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tourproof/tourproof/heuristics"
	"github.com/tourproof/tourproof/tsp"
)

func ExampleSolve() {
	inst, err := tsp.FromMatrix([][]float64{
		{0, 9, 1, 7},
		{1, 0, 8, 6},
		{5, 7, 0, 2},
		{4, 3, 9, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := heuristics.Solve(context.Background(), inst, heuristics.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Tour, result.Length)
	// Output: [0 2 3 1] 7
}

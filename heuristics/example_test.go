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

// The nearest neighbour is often a poor guide, and 2-opt does better.
func ExampleMethod() {
	inst, err := tsp.FromPoints([]tsp.Point{{X: 0}, {X: 1}, {X: -2}, {X: 6}, {X: -11}}, tsp.RoundedEuclidean)
	if err != nil {
		log.Fatal(err)
	}
	for _, method := range []heuristics.Method{heuristics.NearestNeighbour, heuristics.TwoOpt} {
		result, err := heuristics.Solve(context.Background(), inst, heuristics.Options{Method: method})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(method, result.Length)
	}
	// Output:
	// nn 40
	// 2opt 34
}

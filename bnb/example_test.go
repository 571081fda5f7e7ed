package bnb_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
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

// An instance with no tour is no error.
func ExampleSolve_infeasible() {
	none := math.Inf(1)
	inst, err := tsp.FromMatrix([][]float64{
		{0, 1, 1},
		{none, 0, 1},
		{none, 1, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	res, err := bnb.Solve(context.Background(), inst, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Status, res.Stop, res.Tour == nil)
	// Output: infeasible proved true
}

// A certificate lets anyone confirm a result without trusting the solver.
func ExampleVerify() {
	inst, err := tsp.ReadFile("../testdata/tsplib/k5.tsp")
	if err != nil {
		log.Fatal(err)
	}
	var certificate bytes.Buffer
	if _, err := bnb.Solve(context.Background(), inst, bnb.Options{Certificate: &certificate}); err != nil {
		log.Fatal(err)
	}
	verdict, err := bnb.Verify(context.Background(), inst, &certificate)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Status, verdict.Length, verdict.LowerBound)
	// Output: optimal 19 19
}

package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tourproof/tourproof/ipm"
)

// A workshop makes tables and chairs from limited wood and labour.
func ExampleSolve() {
	const tables, chairs = 0, 1
	inf := math.Inf(1)
	p := &ipm.Problem{
		Maximize:  true,
		Variables: []ipm.Variable{tables: {Cost: 50, Upper: inf}, chairs: {Cost: 25, Upper: inf}},
		Constraints: []ipm.Constraint{
			{Name: "wood", Terms: []ipm.Term{{Variable: tables, Coefficient: 4}, {Variable: chairs, Coefficient: 1}}, Lower: -inf, Upper: 128},
			{Name: "labour", Terms: []ipm.Term{{Variable: tables, Coefficient: 3}, {Variable: chairs, Coefficient: 2}}, Lower: -inf, Upper: 136},
		},
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f from %.0f tables and %.0f chairs\n", res.Status, res.Objective, res.X[tables], res.X[chairs])
	for i, c := range p.Constraints {
		fmt.Printf("one more unit of %s is worth %.0f\n", c.Name, res.Duals[i])
	}
	// Output:
	// optimal: 2000 from 24 tables and 32 chairs
	// one more unit of wood is worth 5
	// one more unit of labour is worth 10
}

// The loaded die of greatest entropy among those whose mean is 4.5.
func ExampleSolve_entropy() {
	p := &ipm.Problem{
		Constraints: []ipm.Constraint{{Name: "total", Lower: 1, Upper: 1}, {Name: "mean", Lower: 4.5, Upper: 4.5}},
		Convex: func(_ int, x float64) (value, slope, curvature float64) {
			return x * math.Log(x), 1 + math.Log(x), 1 / x
		},
	}
	total, mean := &p.Constraints[0], &p.Constraints[1]
	for face := range 6 {
		p.Variables = append(p.Variables, ipm.Variable{Upper: 1})
		total.Terms = append(total.Terms, ipm.Term{Variable: face, Coefficient: 1})
		mean.Terms = append(mean.Terms, ipm.Term{Variable: face, Coefficient: float64(face + 1)})
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{Method: ipm.PDCO})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f\n", res.Status, res.X)
	// Output: optimal: [0.0544 0.0788 0.1142 0.1654 0.2398 0.3475]
}

// An infeasible problem comes with the constraints that conflict.
func ExampleResult_ray() {
	inf := math.Inf(1)
	sum := []ipm.Term{{Variable: 0, Coefficient: 1}, {Variable: 1, Coefficient: 1}}
	p := &ipm.Problem{
		Variables:   []ipm.Variable{{Upper: 3}, {Upper: 4}},
		Constraints: []ipm.Constraint{{Terms: sum, Lower: -inf, Upper: 20}, {Terms: sum, Lower: 8, Upper: inf}},
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Status, res.Ray)
	// Output: infeasible [0 1]
}

func ExampleReadFile() {
	p, err := ipm.ReadFile("../testdata/lp/workshop.mps")
	if err != nil {
		log.Fatal(err)
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{Method: ipm.Barrier})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %v, %.0f\n", p.Name, res.Status, res.Objective)
	// Output: workshop: optimal, 2000
}

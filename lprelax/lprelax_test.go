package lprelax_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tourproof/tourproof/ipm"
	"github.com/tourproof/tourproof/lprelax"
	"github.com/tourproof/tourproof/tsp"
)

// writtenOut is the relaxation with every leg and, if asked, every subtour cut.
func writtenOut(inst *tsp.Instance, subtours bool) *ipm.Problem {
	n, p := inst.Len(), &ipm.Problem{}
	var legs []tsp.Leg
	for u := range n {
		for v := range u {
			cost, _ := inst.Cost(u, v)
			legs, p.Variables = append(legs, tsp.Leg{From: u, To: v}), append(p.Variables, ipm.Variable{Cost: cost.Float64(), Upper: 1})
		}
	}
	for set := 1; set < 1<<n-1; set++ {
		row := ipm.Constraint{Lower: 2, Upper: 2}
		if set&(set-1) != 0 {
			row.Upper = math.Inf(1)
			if !subtours || set&1 == 0 {
				continue
			}
		}
		for j, leg := range legs {
			if set>>leg.From&1 != set>>leg.To&1 {
				row.Terms = append(row.Terms, ipm.Term{Variable: j, Coefficient: 1})
			}
		}
		p.Constraints = append(p.Constraints, row)
	}
	return p
}

func clusters(t *testing.T, n int, rng *rand.Rand) *tsp.Instance {
	t.Helper()
	points := make([]tsp.Point, n)
	for i := range points {
		points[i] = tsp.Point{X: float64(rng.IntN(50) + 100*rng.IntN(3)), Y: float64(rng.IntN(50))}
	}
	inst, err := tsp.FromPoints(points, tsp.RoundedEuclidean)
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func TestValueIsThatOfTheProgramWrittenOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
		inst := clusters(t, 5+rng.IntN(5), rng)
		for _, cuts := range []lprelax.Cuts{lprelax.NoCuts, lprelax.Subtour} {
			want, err := ipm.Solve(t.Context(), writtenOut(inst, cuts == lprelax.Subtour), ipm.Options{Threads: 1})
			if err != nil || want.Status != ipm.Optimal {
				t.Fatal(want.Status, err)
			}
			method := lprelax.Method(round % 2)
			got, err := lprelax.Solve(t.Context(), inst, lprelax.Options{Cuts: cuts, Method: method})
			if err != nil || got.Status != lprelax.Solved || math.Abs(got.Value-want.Objective) > 1e-6 {
				t.Fatalf("round %d: %v with value %v, want %v (%v)", round, got.Status, got.Value, want.Objective, err)
			}
			if bound := got.LowerBound.Float64(); bound != math.Ceil(want.Objective-1e-6) {
				t.Errorf("round %d: bound %v for value %v", round, bound, want.Objective)
			}
			if c := got.Counts; c.InteriorSolves == 0 || method == lprelax.Interior && c.InteriorSolves != c.Solves {
				t.Errorf("round %d: counts %+v", round, c)
			}
			degree := make([]float64, inst.Len())
			for _, leg := range got.Legs {
				degree[leg.From] += leg.X
				degree[leg.To] += leg.X
			}
			for v, d := range degree {
				if math.Abs(d-2) > 1e-6 {
					t.Errorf("round %d: city %d has degree %v", round, v, d)
				}
			}
		}
	}
}

func TestAnEndedContextIsNoError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := lprelax.Solve(ctx, clusters(t, 200, rand.New(rand.NewPCG(2, 2))), lprelax.Options{})
	if err != nil || got.Status != lprelax.Stopped {
		t.Errorf("%v, %v", got.Status, err)
	}
}

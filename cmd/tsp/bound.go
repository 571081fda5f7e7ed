package main

import (
	"cmp"
	"context"

	"github.com/tourproof/tourproof/lprelax"
	"github.com/tourproof/tourproof/tsp"
	"github.com/spf13/pflag"
)

func boundCommand() command {
	return command{
		name:     "bound",
		operands: "FILE",
		summary:  "Prove a lower bound with the LP relaxation",
		details: `No tour is shorter than the bound. With --cuts none the LP only asks for two
			legs at every city; subtour gives the Held-Karp bound; all adds every family
			of cuts that solve uses.`,
		examples: `tsp bound berlin52.tsp
			tsp bound big.tsp --cuts all --time-limit 1m --json`,
		define: defineBound,
	}
}

// relaxationFlags choose a relaxation and how to solve it.
type relaxationFlags struct{ options lprelax.Options }

func addRelaxationFlags(flags *pflag.FlagSet) *relaxationFlags {
	r := &relaxationFlags{}
	addChoice(flags, &r.options.Cuts, "cuts", "the `CUTS` that tighten the relaxation",
		[]option[lprelax.Cuts]{{"none", lprelax.NoCuts}, {"subtour", lprelax.Subtour}, {"all", lprelax.AllCuts}})
	addLPFlag(flags, &r.options.Method)
	return r
}

func (r *relaxationFlags) solve(ctx context.Context, con *console, common *commonFlags, file string, inst *tsp.Instance) (lprelax.Result, error) {
	defer con.showProgress(func() string { return "solving the relaxation" })()
	r.options.Seed = common.seed
	result, err := lprelax.Solve(ctx, inst, r.options)
	con.explain(file, inst, result.Cause)
	return result, solverError(ctx, file, err)
}

type boundJSON struct {
	Name       string      `json:"name"`
	Cities     int         `json:"cities"`
	Status     string      `json:"status"`
	Stop       string      `json:"stop"`
	Cause      string      `json:"cause,omitempty"`
	Value      *float64    `json:"lp_value"`
	LowerBound *tsp.Length `json:"lower_bound"`
	Seconds    float64     `json:"seconds"`
	LP         countsJSON  `json:"lp"`
}

func defineBound(flags *pflag.FlagSet) action {
	relaxation := addRelaxationFlags(flags)
	common := addCommonFlags(flags)
	input := addInputFlags(flags)
	return func(ctx context.Context, con *console, files []string) error {
		inst, err := input.open(ctx, con, files)
		if err != nil {
			return err
		}
		result, err := relaxation.solve(ctx, con, common, files[0], inst)
		if err != nil {
			return err
		}
		if common.json {
			err = con.printJSON(boundJSON{
				inst.Name(), inst.Len(), result.Status.String(), boundStop(ctx, result.Status), result.Cause,
				optional(result.Value, result.Status == lprelax.Solved),
				optional(result.LowerBound, result.HasBound), seconds(started), countsJSON(result.Counts),
			})
		} else {
			err = con.print(boundText(inst, result))
		}
		if err == nil && !result.HasBound {
			return exitNoSolution
		}
		return err
	}
}

// boundStop says why the relaxation ended.
func boundStop(ctx context.Context, status lprelax.Status) string {
	if status != lprelax.Stopped {
		return "proved"
	}
	return cmp.Or(whyEnded(ctx), "time-limit")
}

func boundText(inst *tsp.Instance, result lprelax.Result) (text string) {
	if result.HasBound {
		text = row("bound", "%s: no %s is shorter", withUnit(inst, result.LowerBound), noun(inst))
	}
	switch result.Status {
	case lprelax.Solved:
		text += row("LP", "%s", withUnit(inst, tsp.FloatLength(result.Value)))
	case lprelax.Infeasible:
		text += row("LP", "infeasible: no %s exists", noun(inst))
	default:
		text += row("LP", "stopped before its optimum")
	}
	return text + row("time", "%s", timeTaken(seconds(started)))
}

package main

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/tourproof/tourproof/bnb"
	"github.com/tourproof/tourproof/heuristics"
	"github.com/tourproof/tourproof/tsp"
	"github.com/spf13/pflag"
)

func tourCommand() command {
	return command{
		name:     "tour",
		operands: "FILE",
		summary:  "Find a short tour quickly, without a proof",
		details: `The methods, from the quickest to the strongest, are nearest neighbour, greedy, 2-opt,
			Or-opt, Lin-Kernighan, and the best for the size and the time. With a time
			limit, best improves the tour until then; without, it stops by itself.`,
		examples: `tsp tour big.tsp --time-limit 30s -o big.tour
			tsp tour places.csv --method 2opt --plot route.png`,
		define: defineTour,
	}
}

// tourMethods lists the heuristics from the quickest to the strongest.
func tourMethods() []option[heuristics.Method] {
	return []option[heuristics.Method]{
		{"nn", heuristics.NearestNeighbour}, {"greedy", heuristics.Greedy}, {"2opt", heuristics.TwoOpt},
		{"oropt", heuristics.OrOpt}, {"lk", heuristics.LinKernighan}, {"best", heuristics.Best},
	}
}

func defineTour(flags *pflag.FlagSet) action {
	var options heuristics.Options
	addChoice(flags, &options.Method, "method", "the `METHOD`", tourMethods())
	outputs := addTourOutputs(flags)
	common := addCommonFlags(flags)
	input := addInputFlags(flags)
	return func(ctx context.Context, con *console, files []string) error {
		inst, err := input.open(ctx, con, files, outputs.list()...)
		if err != nil {
			return err
		}
		if err := outputs.suit(inst); err != nil {
			return err
		}
		ctx, cancel := outputs.leaveTime(ctx, inst.Len())
		defer cancel()
		options.Seed, options.Threads = common.seed, int(common.threads)
		result, err := searchShowingProgress(ctx, con, inst, options)
		if errors.Is(err, heuristics.ErrNoTour) {
			con.report(solverError(ctx, files[0], err))
		} else if err != nil {
			return solverError(ctx, files[0], err)
		}
		return outputs.deliver(con, heuristicTour{measuredTour{inst, result.Tour, result.Length}, seconds(started)}, common.json)
	}
}

func searchShowingProgress(ctx context.Context, con *console, inst *tsp.Instance, options heuristics.Options) (heuristics.Result, error) {
	var latest atomic.Pointer[tsp.Length]
	options.Progress = func(p heuristics.Progress) { latest.Store(&p.Length) }
	defer con.showProgress(func() string {
		if length := latest.Load(); length != nil {
			return "tour " + length.String()
		}
		return "looking for a first tour"
	})()
	return heuristics.Solve(ctx, inst, options)
}

// A heuristicTour is the finding of a search without a proof.
type heuristicTour struct {
	measuredTour
	seconds float64
}

type tourJSON struct {
	Name   string      `json:"name"`
	Cities int         `json:"cities"`
	Status string      `json:"status"`
	Length *tsp.Length `json:"length"`
	stopsJSON
	Seconds float64 `json:"seconds"`
}

func (h heuristicTour) route() measuredTour { return h.measuredTour }
func (heuristicTour) verdict() string       { return "not proved optimal" }

func (h heuristicTour) json() any {
	status := bnb.Feasible
	if h.tour == nil {
		status = bnb.Unknown
	}
	return tourJSON{h.inst.Name(), h.inst.Len(), status.String(), optional(h.length, h.tour != nil), h.stopsJSON(), h.seconds}
}

func (h heuristicTour) text(savedIn string) string {
	if h.tour == nil {
		return ""
	}
	return h.summary(savedIn) + row("status", "%s; 'tsp solve' gives a proof", h.verdict()) + row("time", "%s", timeTaken(h.seconds))
}

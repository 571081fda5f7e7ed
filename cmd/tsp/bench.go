package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/tourproof/tourproof/bnb"
	"github.com/tourproof/tourproof/heuristics"
	"github.com/tourproof/tourproof/lprelax"
	"github.com/tourproof/tourproof/tsp"
	"github.com/spf13/pflag"
)

func benchCommand() command {
	return command{
		name:     "bench",
		operands: "FILE...",
		summary:  "Compare the heuristics and the bounds with the optimum",
		details: `For each file it runs every heuristic, the degree and subtour bounds, and the
			exact solve, one after another. The files share the time limit. Where the
			optimum is not proved in time, the gaps are to the best lower bound.`,
		examples: `tsp bench berlin52.tsp
			tsp bench *.tsp --time-limit 5m -o bench.csv --plot bench.png`,
		define: defineBench,
	}
}

type benchFlags struct {
	*commonFlags
	input      *inputFlags
	file, plot string
	running    atomic.Pointer[string] // the method under way
}

func defineBench(flags *pflag.FlagSet) action {
	b := &benchFlags{}
	flags.StringVarP(&b.file, "output", "o", "", "write the figures to `FILE`: .csv or .json")
	flags.StringVar(&b.plot, "plot", "", "draw a chart in `FILE`: .png, .svg or .pdf")
	b.commonFlags = addCommonFlags(flags)
	b.input = addInputFlags(flags)
	return func(ctx context.Context, con *console, files []string) error {
		if err := b.input.check(files...); err != nil {
			return err
		}
		if err := checkOutputs(files, output{"-o", b.file, []string{".csv", ".json"}}, output{"--plot", b.plot, pictureExtensions()}); err != nil {
			return err
		}
		return b.benchAll(ctx, con, files)
	}
}

func (b *benchFlags) benchAll(ctx context.Context, con *console, files []string) error {
	var all comparisons
	var worst, errPrint error
	for i, file := range files {
		c, err := b.bench(ctx, con, file, len(files)-i)
		if err == nil && c.Reference == nil {
			worst = worse(worst, exitNoSolution)
		}
		switch worst = worse(worst, err); {
		case err != nil:
			errPrint = con.printFailure(file, err, b.json && len(files) > 1)
		case b.json:
			errPrint = con.printJSON(c)
		case len(all) > 0:
			errPrint = con.print("\n" + c.text())
		default:
			errPrint = con.print(c.text())
		}
		if err == nil {
			all = append(all, c)
		}
		if errPrint != nil && b.file == "" && b.plot == "" {
			break // nobody is left to see the rest
		}
	}
	if len(all) == 0 {
		return con.firstOf(errPrint, worst)
	}
	errFile := con.writeFile(b.file, func(w io.Writer) error {
		if extension(b.file) == ".csv" {
			return all.writeCSV(w)
		}
		return all.writeJSON(w)
	})
	return con.firstOf(errFile, con.writePicture(b.plot, all.charts), errPrint, worst)
}

// bench runs every method on a file, in its share of the time for the files that are left.
func (b *benchFlags) bench(ctx context.Context, con *console, file string, left int) (comparison, error) {
	if err := notStarted(ctx, file); err != nil {
		return comparison{}, err
	}
	inst, err := b.input.load(ctx, con, file)
	if err != nil {
		return comparison{}, err
	}
	ctx, cancel := shareOfTime(ctx, left)
	defer cancel()
	c := comparison{File: file, Name: inst.Name(), Cities: inst.Len()}
	methods := b.methods(inst)
	b.running.Store(&methods[0].name)
	defer con.showProgress(func() string { return inputName(file) + ": " + *b.running.Load() })()
	for _, m := range methods {
		b.running.Store(&m.name)
		t, err := m.measure(ctx)
		if err != nil {
			return comparison{}, fmt.Errorf("%s: %s: %w", inputName(file), m.name, err)
		}
		c.Trials = append(c.Trials, t)
	}
	c.settleGaps()
	return c, nil
}

// A method is one row of the comparison. Its run fills in a trial's figures.
type method struct {
	name string
	kind trialKind
	run  func(context.Context, *trial) error
}

// measure runs a method. All but the exact solve get a small part of the time left.
func (m method) measure(ctx context.Context) (trial, error) {
	const parts = 10
	if m.kind != exactKind {
		share, cancel := shareOfTime(ctx, parts)
		defer cancel()
		// A heuristic that saw the deadline would use all the time, and not stop by itself.
		ctx = withoutDeadline{share}
	}
	t := trial{Method: m.name, Kind: m.kind, Stopped: true}
	if ctx.Err() != nil {
		return t, nil
	}
	began := time.Now()
	err := m.run(ctx, &t)
	t.Seconds = seconds(began)
	if err != nil && errors.Is(err, ctx.Err()) {
		t.Stopped, err = true, nil
	}
	return t, err
}

// withoutDeadline ends when its context does, but does not say when that will be.
type withoutDeadline struct{ context.Context }

func (withoutDeadline) Deadline() (time.Time, bool) { return time.Time{}, false }

func (b *benchFlags) methods(inst *tsp.Instance) (methods []method) {
	threads := int(b.threads)
	for _, h := range tourMethods() {
		methods = append(methods, method{h.name, tourKind, func(ctx context.Context, t *trial) error {
			result, err := heuristics.Solve(ctx, inst, heuristics.Options{Method: h.value, Seed: b.seed, Threads: threads})
			t.Length, t.Stopped = optional(result.Length, err == nil), ctx.Err() != nil
			if errors.Is(err, heuristics.ErrNoTour) {
				return nil
			}
			return err
		}})
	}
	for _, cuts := range []option[lprelax.Cuts]{{"degree", lprelax.NoCuts}, {"subtour", lprelax.Subtour}} {
		methods = append(methods, method{cuts.name, boundKind, func(ctx context.Context, t *trial) error {
			result, err := lprelax.Solve(ctx, inst, lprelax.Options{Cuts: cuts.value, Seed: b.seed})
			t.LowerBound, t.Stopped = optional(result.LowerBound, result.HasBound), result.Status == lprelax.Stopped
			return err
		}})
	}
	return append(methods, method{"exact", exactKind, func(ctx context.Context, t *trial) error {
		result, err := bnb.Solve(ctx, inst, bnb.Options{Seed: b.seed, Threads: threads})
		t.Length, t.LowerBound = optional(result.Length, result.Tour != nil), optional(result.LowerBound, result.HasBound)
		t.Stopped = result.Stop != bnb.Proved
		return err
	}})
}

package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/tourproof/tourproof/tsp"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

// inputFlags say how to read an instance, and what kind of route is wanted of it.
type inputFlags struct {
	options         tsp.ReadOptions
	columns         string
	path, revisit   bool
	start, end      string
	require, forbid []string
}

func addInputFlags(flags *pflag.FlagSet) *inputFlags {
	in := &inputFlags{}
	inSection(flags, "Route", func() {
		flags.BoolVar(&in.path, "path", false, "do not return to the start")
		flags.StringVar(&in.start, "start", "", "start at `CITY`: a label, or a position in the file from 1")
		flags.StringVar(&in.end, "end", "", "end at `CITY` (implies --path)")
		flags.BoolVar(&in.revisit, "revisit", false, "let the route pass through a city again, as on roads")
		flags.StringArrayVar(&in.require, "require", nil, "use the leg `A,B` (repeatable)")
		flags.StringArrayVar(&in.forbid, "forbid", nil, "do not use the leg `A,B` (repeatable)")
	})
	inSection(flags, "Input (found from the content unless given)", func() {
		o := &in.options
		addChoice(flags, &o.Format, "format", "the file's `FORMAT`", named(tsp.FormatTSPLIB, tsp.FormatPoints, tsp.FormatMatrix, tsp.FormatLegs, tsp.FormatJSON))
		addChoice(flags, &o.Metric, "metric", "measure distances by `METRIC`",
			named(tsp.Euclidean, tsp.Manhattan, tsp.Max, tsp.Haversine, tsp.RoundedEuclidean))
		flags.StringVar(&in.columns, "columns", "",
			"pick columns by heading or position, in a `LIST` such as lat=North,lon=East,label=1; the other keys are x, y, z, from, to and cost")
		flags.BoolVar(&o.Directed, "directed", false, "listed legs are one-way")
		addChoice(flags, &o.Header, "header", "", []option[*bool]{{"yes", new(true)}, {"no", new(false)}})
		flags.Lookup("header").Usage = "whether a table has a row of headings: `yes|no`"
		addChoice(flags, &o.Decimal, "decimal", "the decimal `MARK`", named(tsp.DecimalPoint, tsp.DecimalComma))
		flags.StringVar(&o.Encoding, "encoding", "", "the text's encoding, by a `NAME` such as windows-1250")
	})
	return in
}

// check finds the mistakes that show without reading any of the files.
func (in *inputFlags) check(files ...string) (err error) {
	fromStdin := 0
	for _, file := range files {
		if file == "-" {
			fromStdin++
		}
	}
	if fromStdin > 1 {
		return usagef("only one file can be - (standard input)")
	}
	if in.columns != "" {
		in.options.Columns, err = parseColumns(in.columns)
	}
	if err == nil {
		err = in.options.Validate()
	}
	if err != nil {
		return usagef("%w", err)
	}
	return nil
}

// open is how a command on one instance begins: it checks the flags, the files
// and the outputs, and then loads the first of the files.
func (in *inputFlags) open(ctx context.Context, con *console, files []string, outputs ...output) (*tsp.Instance, error) {
	if err := in.check(files...); err != nil {
		return nil, err
	}
	if err := checkOutputs(files, outputs...); err != nil {
		return nil, err
	}
	return in.load(ctx, con, files[0])
}

// load reads an instance, and tells the user how it was understood.
func (in *inputFlags) load(ctx context.Context, con *console, file string) (*tsp.Instance, error) {
	stop := con.showReading(file)
	inst, err := in.read(ctx, file)
	stop()
	if err == nil {
		con.introduce(file, inst)
	}
	return inst, err
}

func (in *inputFlags) read(ctx context.Context, file string) (*tsp.Instance, error) {
	name := inputName(file)
	return awaitInput(ctx, name, func(ctx context.Context) (inst *tsp.Instance, err error) {
		if file == "-" {
			inst, err = in.options.Read(ctx, os.Stdin, name)
		} else {
			inst, err = in.options.ReadFile(ctx, file)
		}
		if err != nil {
			return nil, err
		}
		if inst, err = in.withRoute(ctx, inst); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return inst, nil
	})
}

func (in *inputFlags) withRoute(ctx context.Context, inst *tsp.Instance) (_ *tsp.Instance, err error) {
	if !in.path && !in.revisit && in.start == "" && in.end == "" && in.require == nil && in.forbid == nil {
		return inst, nil
	}
	route := tsp.Route{Path: in.path, Revisit: in.revisit}
	if route.Start, err = findCity(inst, in.start); err != nil {
		return nil, fmt.Errorf("--start: %w", err)
	}
	if route.End, err = findCity(inst, in.end); err != nil {
		return nil, fmt.Errorf("--end: %w", err)
	}
	if route.Require, err = findLegs(inst, in.require); err != nil {
		return nil, fmt.Errorf("--require: %w", err)
	}
	if route.Forbid, err = findLegs(inst, in.forbid); err != nil {
		return nil, fmt.Errorf("--forbid: %w", err)
	}
	return inst.WithRoute(ctx, route)
}

func findCity(inst *tsp.Instance, name string) (*int, error) {
	if name == "" {
		return nil, nil
	}
	city, err := inst.City(name)
	return &city, err
}

func findLegs(inst *tsp.Instance, names []string) (legs []tsp.Leg, err error) {
	for _, name := range names {
		leg, err := inst.Leg(name)
		if err != nil {
			return nil, err
		}
		legs = append(legs, leg)
	}
	return legs, nil
}

// loadTour reads a tour of the instance, and measures it.
func loadTour(ctx context.Context, inst *tsp.Instance, file string) (measuredTour, error) {
	return awaitInput(ctx, inputName(file), func(ctx context.Context) (measuredTour, error) {
		r, err := openInput(file)
		if err != nil {
			return measuredTour{}, err
		}
		defer r.Close()
		return readTour(ctx, inst, r, inputName(file))
	})
}

func readTour(ctx context.Context, inst *tsp.Instance, r io.Reader, name string) (measuredTour, error) {
	tour, err := inst.ReadTour(ctx, r, name)
	if err != nil {
		return measuredTour{}, err
	}
	length, err := inst.Length(tour)
	if err != nil {
		return measuredTour{}, fmt.Errorf("%s: %w", name, err)
	}
	return measuredTour{inst, tour, length}, nil
}

// showReading shows that a file is being read, until stop is called.
func (c *console) showReading(file string) (stop func()) {
	if file == "-" && term.IsTerminal(int(os.Stdin.Fd())) {
		c.notef("reading what you type; end with Ctrl-D")
		return func() {}
	}
	return c.showProgress(func() string { return "reading " + inputName(file) })
}

// introduce says how a file was understood, and what was doubtful about it.
func (c *console) introduce(file string, inst *tsp.Instance) {
	c.noteSoon(inputName(file) + ": " + inst.Description())
	for _, warning := range inst.Warnings() {
		c.warnf("%s: %s", inputName(file), warning)
	}
}

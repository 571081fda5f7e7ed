package tsp

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/tourproof/tourproof/internal/text"
	"github.com/tourproof/tourproof/internal/tsplib"
)

// ReadTourFile is ReadTour on a file.
func (inst *Instance) ReadTourFile(ctx context.Context, path string) (Tour, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer f.Close()
	return inst.ReadTour(ctx, f, path)
}

// ReadTour reads a tour of the instance's cities. It checks that each city is
// there once; Length checks the rest. The name is for errors.
func (inst *Instance) ReadTour(ctx context.Context, r io.Reader, name string) (Tour, error) {
	file, err := text.Load(ctx, r, text.Options{})
	if err != nil {
		return nil, inFile(name, err)
	}
	tour, err := tsplib.ReadTour(ctx, file.Text, inst.Len())
	if err != nil {
		return nil, inFile(name, err)
	}
	if !slices.Contains(tour, 0) {
		for i := range tour {
			tour[i]--
		}
	}
	if _, err := inst.open().Positions(tour); err != nil {
		return nil, inFile(name, err)
	}
	return tour, nil
}

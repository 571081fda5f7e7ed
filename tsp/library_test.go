package tsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tourproof/tourproof/tsp"
)

// dataPath is the path of a file of the public data, or skips the test without it.
func dataPath(t *testing.T, elements ...string) string {
	t.Helper()
	folder := os.Getenv("TSP_DATA")
	if folder == "" {
		t.Skip("TSP_DATA does not name a folder with TSPLIB")
	}
	if !filepath.IsAbs(folder) {
		folder = filepath.Join("..", folder)
	}
	return filepath.Join(append([]string{folder}, elements...)...)
}

func inOrder(n int) tsp.Tour {
	tour := make(tsp.Tour, n)
	for i := range tour {
		tour[i] = i
	}
	return tour
}

// The TSPLIB specification gives these lengths as checks on a program's distances.
func TestCanonicalTourLengths(t *testing.T) {
	for name, want := range map[string]int64{"pcb442": 221440, "gr666": 423710, "att532": 309636} {
		inst, err := tsp.ReadFile(dataPath(t, "tsplib", name+".tsp"))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := inst.Length(inOrder(inst.Len())); err != nil || got != tsp.IntLength(want) {
			t.Errorf("%s: the cities in order measure %v (%v), want %d", name, got, err, want)
		}
	}
}

func TestEveryPublicInstanceAndTourReads(t *testing.T) {
	var paths []string
	for _, pattern := range []string{"tsplib/*.tsp", "hard/*.tsp", "atsp/*.atsp", "hcp/*.hcp"} {
		found, err := filepath.Glob(dataPath(t, pattern))
		if err != nil || len(found) == 0 {
			t.Fatalf("no file matches %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	for _, path := range paths {
		inst, err := tsp.ReadFile(path)
		if err != nil {
			t.Error(err)
			continue
		}
		for _, warning := range inst.Warnings() {
			if !strings.Contains(warning, "zero is a cost") {
				t.Errorf("%s: %s", filepath.Base(path), warning)
			}
		}
		tourPath := strings.TrimSuffix(path, filepath.Ext(path)) + ".opt.tour"
		if _, err := os.Stat(tourPath); err != nil {
			continue
		}
		tour, err := inst.ReadTourFile(t.Context(), tourPath)
		if err == nil {
			_, err = inst.Length(tour)
		}
		if err != nil {
			t.Errorf("%s: %v", tourPath, err)
		}
	}
}

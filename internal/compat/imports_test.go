package compat

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/tourproof/tourproof/"

// tiers lists the packages from the top down, as docs/architecture.md does. A
// package may import those of its own tier and below, and a folder is in its parent's.
var tiers = []string{
	"cmd release compat", // programs and tests
	"bnb heuristics lprelax",
	// engines
	`reduce search relax cuts near onetree tours proof certificate check checkpoint wire cluster audit
		core coretest puzzle draw lpdraw gen`,
	"tsp ipm",
	"model tsplib table sheet jsonfile itinerary mps", // readers and writers
	// kernels
	`interior simplex presolve scaling lpcheck cholesky lu blocks flat linprog lptest mincut kdtree metric
		text number enum promptly atomicfile memory warmup reuse wide`,
}

func tierOf(t *testing.T, path string) int {
	name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "internal/"), "/")
	tier := slices.IndexFunc(tiers, func(names string) bool { return slices.Contains(strings.Fields(names), name) })
	if tier < 0 {
		t.Fatalf("%s is in no tier", path)
	}
	return tier
}

func goList(args ...string) string {
	return string(must(exec.Command("go", append([]string{"list"}, args...)...).Output()))
}

func TestImportsPointOneWay(t *testing.T) {
	for line := range strings.Lines(goList("-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")) {
		paths := strings.Fields(line)
		tier := tierOf(t, paths[0])
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) && tierOf(t, imported) < tier {
				t.Errorf("%s imports %s, which is above it", paths[0], imported)
			}
		}
	}
}

func TestTheLibraryNeitherPlotsNorUsesTheNetwork(t *testing.T) {
	for _, name := range []string{"tsp", "bnb", "heuristics", "lprelax", "ipm"} {
		for path := range strings.FieldsSeq(goList("-deps", module+name)) {
			if path == "net" || path == "image" || strings.Contains(path, "/plot") || strings.Contains(path, "nats-io") || strings.HasSuffix(path, "/warmup") {
				t.Errorf("%s brings in %s", name, path)
			}
		}
	}
}

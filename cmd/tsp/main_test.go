package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// root is the module's folder.
const root = "../.."

// TestMain puts this program on the path as tsp.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"tsp": main, "natsd": serveNATS}) }

// TestScripts runs testdata/script. There $K5 and $PLACES are sample files, and
// `exits CODE COMMAND...` runs a command that must end with that code.
func TestScripts(t *testing.T) {
	samples, err := filepath.Abs(filepath.Join(root, "testdata"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("K5", filepath.Join(samples, "tsplib", "k5.tsp"))
			env.Setenv("PLACES", filepath.Join(samples, "places.csv"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitCodeOf(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("exit code %s, want %s", got, args[0])
				}
			},
		},
	})
}

// exitCodeOf is the code of a process that ended with err, or -1 if it has none.
func exitCodeOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// onTerminal runs the program with a terminal of so many columns for its results, and returns them.
func onTerminal(t *testing.T, columns uint16, args ...string) string {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer screen.Close()
	fd := int(screen.Fd())
	must(0, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	must(0, unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: columns}))
	line := must(os.OpenFile(fmt.Sprint("/dev/pts/", must(unix.IoctlGetUint32(fd, unix.TIOCGPTN))), os.O_RDWR|unix.O_NOCTTY, 0))
	cmd := program(t, args...)
	cmd.Stdout = line
	must(0, cmd.Start())
	must(0, line.Close())
	shown, _ := io.ReadAll(screen) // it ends with an error, once the program has gone
	must(0, cmd.Wait())
	return strings.ReplaceAll(string(shown), "\r", "")
}

func TestANarrowTerminalGetsWholeWords(t *testing.T) {
	const columns = 40
	shown := onTerminal(t, columns, "solve", root+"/testdata/places.csv")
	for line := range strings.SplitSeq(shown, "\n") {
		if displayWidth(line) > columns {
			t.Errorf("too wide: %s", line)
		}
	}
	if words := strings.Join(strings.Fields(shown), " "); !strings.Contains(words, "Bruxelles → Paris length 14215.38396 km, saving 67.3% on the file's order") {
		t.Errorf("it shows\n%s", shown)
	}
}

func TestASlowFileShowsAsProgress(t *testing.T) {
	t.Parallel()
	pipe := filepath.Join(t.TempDir(), "slow.tour")
	must(0, unix.Mkfifo(pipe, 0o600))
	solve := launch(t, "tsp", "solve", root+"/testdata/tsplib/k5.tsp", "-o", pipe, "--json")
	stuck := time.AfterFunc(time.Minute, solve.kill)
	defer stuck.Stop()
	solve.says(`s  writing \S+slow.tour\n`)
	if tour := string(must(os.ReadFile(pipe))); !strings.Contains(tour, "TOUR_SECTION") || solve.result(0).Length != 19 {
		t.Errorf("it wrote %q", tour)
	}
}

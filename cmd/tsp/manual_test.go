package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// pages reads the README and the docs, by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(root + "/docs/*.md") // fails only for a bad pattern
	texts := map[string]string{}
	for _, path := range append(paths, root+"/README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

// TestExamplesRun runs each page's examples in order, in a folder with a copy of testdata.
// docs/contributing.md says which kinds of block are run, and how output is compared.
func TestExamplesRun(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("the examples need a compiler and a shell")
	}
	fenced := regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	for path, text := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(root+"/testdata")); err != nil {
				t.Fatal(err)
			}
			blocks := append(fenced.FindAllStringSubmatch(text, -1), []string{"", "", ""})
			for i, block := range blocks {
				language, code := block[1], block[2]
				if language == "console" {
					runSession(t, folder, code)
				} else if language != "" && blocks[i+1][1] == "output" {
					t.Run(language, func(t *testing.T) { runProgram(t, folder, language, code, blocks[i+1][2]) })
				}
			}
		})
	}
}

// runSession runs the lines that start with $, each of which must print the lines after it.
func runSession(t *testing.T, folder, session string) {
	t.Helper()
	for _, step := range strings.Split("\n"+session, "\n$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		shell := func() *exec.Cmd {
			cmd := exec.Command("sh", "-c", line)
			cmd.Dir = folder
			return cmd
		}
		got, err := shell().CombinedOutput()
		if want == "" && err == nil || want != "" && shows(want, string(got)) {
			continue
		}
		// A page may leave out what a successful command says on standard error.
		if result, again := shell().Output(); again != nil || want == "" || !shows(want, string(result)) {
			t.Errorf("%s prints (%v)\n%s\nbut the page shows\n%s", line, err, got, want)
		}
	}
}

func runProgram(t *testing.T, folder, language, code, want string) {
	t.Helper()
	runner, ok := map[string][]string{"go": {"go", "run"}, "python": {"python3"}, "r": {"Rscript"}}[language]
	if !ok {
		t.Fatalf("no way to run %s", language)
	}
	if _, err := exec.LookPath(runner[0]); err != nil {
		t.Skip(err)
	}
	// A Go example is a module of its own, so it sees only what users can import.
	module, err := filepath.Abs(root)
	version := strings.TrimPrefix(regexp.MustCompile(`go[\d.]+`).FindString(runtime.Version()), "go")
	for name, text := range map[string]string{
		"example." + language: code,
		"go.mod":              "module example\ngo " + version,
		"go.work":             fmt.Sprintf("go %s\nuse .\nuse %q", version, module),
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	cmd := exec.Command(runner[0], append(runner[1:], "example."+language)...)
	cmd.Dir = folder
	got, errRun := cmd.CombinedOutput()
	if err := errors.Join(err, errRun); err != nil {
		t.Fatalf("%v: %s", err, got)
	}
	if !shows(want, string(got)) {
		t.Errorf("it prints\n%s\nbut the page shows\n%s", got, want)
	}
}

// shows compares a page with what was printed, but for spacing, times and counts of nodes. In want, ... stands for any text.
func shows(want, got string) bool {
	varying := regexp.MustCompile(`[\d.]+ (ms|s|nodes?)\b|"(seconds|nodes)":[\d.e-]+`)
	steady := func(text string) string { return strings.Join(strings.Fields(varying.ReplaceAllString(text, "#")), "") }
	parts := strings.Split(want, "...")
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(steady(part))
	}
	return regexp.MustCompile("^" + strings.Join(parts, ".*") + "$").MatchString(steady(got))
}

// TestMentionedFlagsExist covers the commands that the pages and the help show but cannot run.
func TestMentionedFlagsExist(t *testing.T) {
	texts := pages(t)
	for _, cmd := range commands() {
		texts["tsp help "+cmd.name] = cmd.manual()
	}
	use, flag := regexp.MustCompile("\\btsp ([a-z]+)( [^\n|`';]*)"), regexp.MustCompile(` --([a-z][a-z-]*)`)
	for path, text := range texts {
		for _, line := range use.FindAllStringSubmatch(text, -1) {
			cmd, err := findCommand(line[1])
			if err != nil {
				continue // prose
			}
			flags, _ := cmd.flags()
			for _, name := range flag.FindAllStringSubmatch(line[2], -1) {
				if flags.Lookup(name[1]) == nil && name[1] != "help" {
					t.Errorf("%s: no such flag as%s in: %s", path, name[0], line[0])
				}
			}
		}
	}
}

func TestEveryFlagIsInTheDocs(t *testing.T) {
	var all strings.Builder
	for _, text := range pages(t) {
		all.WriteString(text)
	}
	for _, cmd := range commands() {
		flags, _ := cmd.flags()
		flags.VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile("--" + f.Name + "[^a-z-]").MatchString(all.String()) {
				t.Errorf("no page mentions tsp %s --%s", cmd.name, f.Name)
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+)(#[^)]*)?\)`)
	for path, text := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// released is the source of a small module, with its files marked off by "-- name".
const released = `
-- go.mod
module example.com/m
go 1.26
-- internal/hidden/hidden.go
package hidden
type T int
-- size/size.go
package size
type Size struct{ n int }
func (Size) Int() int { return 0 }
func (*Size) Grow() {}
-- spare/spare.go
package spare
-- shape/shape.go
package shape
import "example.com/m/size"
type Kind int
const (Round Kind = iota; Square)
const Half, Name = 0.5, "shape"
type Options struct{ Kind Kind; Size size.Size }
type Open struct{ A int; _ [0]func() }
type Sizer interface{ Size() size.Size }
var Err error
func Make(o Options) Kind { return 0 }
`

func write(t *testing.T, root, source string) {
	for _, file := range strings.Split(source, "\n-- ")[1:] {
		name, text, _ := strings.Cut(file, "\n")
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestChanges(t *testing.T) {
	const unrecorded = "more than its record"
	recorded := t.TempDir()
	write(t, recorded, released+"\n-- api/empty\n")
	if err := check(recorded, true); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ from, to, want string }{
		{"n int", "count int64", ""},
		{"func Make", "func Build", "Make: removed"},
		{"(o Options)", "(o *Options)", "Make: changed"},
		{"Round Kind = iota; Square", "Square Kind = iota; Round", "Round: value changed"},
		{"0.5", "0.25", "Half: value changed"},
		{`"shape"`, `"form"`, "Name: value changed"},
		{"Kind Kind;", "Kind int;", "Options.Kind: changed"},
		{"Kind Kind;", "Kind Kind; F func();", "comparable"},
		{"(Size) Int", "(*Size) Int", "Int: removed"},
		{"Size() size.Size", "Size() size.Size; More()", "More: added"},
		{"-- spare/spare.go\npackage spare\n", "", "must stay"},
		{"package spare", "package spare\nimport \"example.com/m/internal/hidden\"\nvar V hidden.T", "shows a type"},
		{"A int;", "A int; F func();", unrecorded},
		{"iota; Square", "iota; Square; Oval", unrecorded},
		{"package spare", "package spare\n-- extra/extra.go\npackage extra", unrecorded},
	} {
		root := t.TempDir()
		write(t, root, strings.Replace(released, c.from, c.to, 1))
		if err := os.CopyFS(filepath.Join(root, recordFolder), os.DirFS(filepath.Join(recorded, recordFolder))); err != nil {
			t.Fatal(err)
		}
		if err := check(root, false); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q gives the error %v, want %q", c.to, c.from, err, c.want)
		}
		compatible := c.want == "" || c.want == unrecorded
		if err := check(root, true); (err == nil) != compatible {
			t.Errorf("recording %q for %q gives the error %v", c.to, c.from, err)
		}
		if err := check(root, false); (err == nil) != compatible {
			t.Errorf("after recording %q for %q the error is %v", c.to, c.from, err)
		}
	}
}

package main

import (
	"errors"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A declarer writes what a package exports as Go source.
type declarer struct {
	strings.Builder
	pkg     *types.Package
	imports map[string]bool
	faults  []error
}

// declarations is a package's record: its exported names, with their types and
// the values of its constants, and without bodies.
func declarations(pkg *types.Package) ([]byte, error) {
	d := &declarer{pkg: pkg, imports: map[string]bool{}}
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			d.declare(object)
		}
	}
	if err := errors.Join(d.faults...); err != nil {
		return nil, err
	}
	head := "// What is released, and so must keep working. Written by: bash .ci/run record\n\npackage " + pkg.Name() + "\n\nimport (\n"
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		head += fmt.Sprintf("%q\n", path)
	}
	return format.Source([]byte(head + ")\n" + d.String()))
}

func (d *declarer) printf(format string, args ...any) { fmt.Fprintf(d, format, args...) }

// qualify names another package, and notes that the record must import it.
func (d *declarer) qualify(other *types.Package) string {
	if other == d.pkg {
		return ""
	}
	if isInternal(other.Path()) {
		d.faults = append(d.faults, fmt.Errorf("the API of %s shows a type of %s", d.pkg.Name(), other.Path()))
	}
	d.imports[other.Path()] = true
	return other.Name()
}

func (d *declarer) spell(t types.Type) string { return types.TypeString(t, d.qualify) }

func (d *declarer) signature(f types.Object) string {
	return f.Name() + strings.TrimPrefix(d.spell(f.Type()), "func")
}

func (d *declarer) declare(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		kind := d.spell(o.Type())
		if strings.HasPrefix(kind, "untyped ") {
			kind = ""
		}
		d.printf("const %s %s = %s\n", o.Name(), kind, constantOf(o))
	case *types.Var:
		d.printf("var %s %s\n", o.Name(), d.spell(o.Type()))
	case *types.Func:
		d.printf("func %s\n", d.signature(o))
	case *types.TypeName:
		d.declareType(o)
	}
}

// constantOf spells a value exactly. That of a real number is a fraction, which must not divide as integers do.
func constantOf(c *types.Const) string {
	value := c.Val().ExactString()
	if c.Type().Underlying().(*types.Basic).Info()&types.IsFloat == 0 {
		return value
	}
	return "1.0 * " + value
}

func (d *declarer) declareType(name *types.TypeName) {
	named, ok := name.Type().(*types.Named)
	if !ok {
		d.printf("type %s = %s\n", name.Name(), d.spell(types.Unalias(name.Type())))
		return
	}
	if s, ok := named.Underlying().(*types.Struct); ok {
		d.printf("type %s struct {\n", d.spell(named))
		d.declareFields(s)
		d.printf("}\n")
	} else {
		d.printf("type %s %s\n", d.spell(named), d.spell(named.Underlying()))
	}
	byValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if f := method.Obj(); f.Exported() {
			star := "*"
			if byValue.Lookup(f.Pkg(), f.Name()) != nil {
				star = ""
			}
			d.printf("func (%s%s) %s\n", star, name.Name(), d.signature(f))
		}
	}
}

// declareFields keeps one fact of the unexported fields: whether they allow ==.
func (d *declarer) declareFields(s *types.Struct) {
	allowEquals := true
	for field := range s.Fields() {
		switch {
		case !field.Exported():
			allowEquals = allowEquals && types.Comparable(field.Type())
		case field.Embedded():
			d.printf("%s\n", d.spell(field.Type()))
		default:
			d.printf("%s %s\n", field.Name(), d.spell(field.Type()))
		}
	}
	if !allowEquals {
		d.printf("_ [0]func()\n")
	}
}

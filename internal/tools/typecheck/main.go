// Typecheck checks the types of a module's packages for other systems, without
// cgo. It compiles nothing, and so is quick even with an empty build cache.
//
//	typecheck FOLDER GOOS/GOARCH...
package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: typecheck FOLDER GOOS/GOARCH...")
	}
	for _, target := range os.Args[2:] {
		if err := check(os.Args[1], target); err != nil {
			log.Fatalf("%s: %v", target, err)
		}
		fmt.Println("checked", target)
	}
}

// check returns the errors in the packages under a folder.
func check(folder, target string) error {
	root, err := filepath.Abs(folder)
	if err != nil {
		return err
	}
	system, processor, _ := strings.Cut(target, "/")
	own, err := packages.Load(&packages.Config{
		Mode: packages.LoadAllSyntax &^ packages.NeedTypesInfo,
		Dir:  root,
		Env:  append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor),
		ParseFile: func(files *token.FileSet, name string, text []byte) (*ast.File, error) {
			file, err := parser.ParseFile(files, name, text, parser.SkipObjectResolution)
			if err == nil && !strings.HasPrefix(name, root+string(filepath.Separator)) {
				dropBodies(file)
			}
			return file, err
		},
	}, "./...")
	if err == nil && len(own) == 0 {
		err = errors.New("there are no packages")
	}
	for _, p := range own {
		for _, fault := range p.Errors {
			err = errors.Join(err, fault)
		}
	}
	return err
}

// dropBodies leaves only what a dependency declares.
func dropBodies(file *ast.File) {
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			function.Body = nil
		}
	}
}

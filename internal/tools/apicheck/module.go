package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A record is Go source, under a name that keeps it out of builds.
const recordFolder, recordSuffix = "api", ".go.txt"

// A module gives each of its packages twice: as compiled, and as recorded.
type module struct {
	root, path string
	public     []string // the packages that another module can import
	compiled   types.Importer
	files      *token.FileSet
	records    map[string]*types.Package
}

func loadModule(root string) (*module, error) {
	list := exec.Command("go", "list", "-export", "-deps", "-json=ImportPath,Name,Export,Module", "./...")
	list.Dir, list.Stderr = root, os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	m := &module{root: root, files: token.NewFileSet(), records: map[string]*types.Package{}}
	exports := map[string]string{}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p struct {
			ImportPath, Name, Export string
			Module                   struct {
				Path string
				Main bool
			}
		}
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		exports[p.ImportPath] = p.Export
		if p.Module.Main {
			m.path = p.Module.Path
			if p.Name != "main" && !isInternal(p.ImportPath) {
				m.public = append(m.public, p.ImportPath)
			}
		}
	}
	m.compiled = importer.ForCompiler(m.files, "gc", func(path string) (io.ReadCloser, error) {
		if exports[path] == "" {
			return nil, fs.ErrNotExist
		}
		return os.Open(exports[path])
	})
	return m, nil
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func (m *module) recordFile(path string) string {
	return filepath.Join(m.root, recordFolder, strings.TrimPrefix(path, m.path)+recordSuffix)
}

// recordedPackages lists the import paths that have a record.
func (m *module) recordedPackages() (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(filepath.Join(m.root, recordFolder)), ".", func(file string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(file, recordSuffix); ok {
			paths = append(paths, m.path+"/"+name)
		}
		return err
	})
	return paths, err
}

// recorded type-checks a package's record.
func (m *module) recorded(path string) (*types.Package, error) {
	if pkg := m.records[path]; pkg != nil {
		return pkg, nil
	}
	file, err := parser.ParseFile(m.files, m.recordFile(path), nil, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: m, IgnoreFuncBodies: true}
	pkg, err := config.Check(path, m.files, []*ast.File{file}, nil)
	if err == nil {
		m.records[path] = pkg
	}
	return pkg, err
}

// Import gives a record what it imports: the module's other records, and any other package as it is.
func (m *module) Import(path string) (*types.Package, error) {
	if strings.HasPrefix(path, m.path+"/") {
		return m.recorded(path)
	}
	return m.compiled.Import(path)
}

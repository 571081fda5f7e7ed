package main

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestFindsWhatOneSystemLacks(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, fstest.MapFS{
		"go.mod":  {Data: []byte("module example\n\ngo 1.26\n")},
		"kill.go": {Data: []byte("package example\n\nimport \"syscall\"\n\nfunc Kill() error { return syscall.Kill(1, 0) }\n")},
	}); err != nil {
		t.Fatal(err)
	}
	if err := check(folder, "darwin/arm64"); err != nil {
		t.Errorf("macOS has Kill, but: %v", err)
	}
	if err := check(folder, "windows/amd64"); err == nil || !strings.Contains(err.Error(), "syscall.Kill") {
		t.Errorf("Windows has no Kill, but the error is %v", err)
	}
}

package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"
)

// release is the version that the release command stamps on a build.
var release string

func versionCommand() command {
	return command{
		name:     "version",
		summary:  "Print the version of this build",
		examples: "tsp version\ntsp version --json",
		define: func(flags *pflag.FlagSet) action {
			asJSON := flags.Bool("json", false, "print the result as one line of JSON")
			return func(_ context.Context, con *console, _ []string) error {
				b := thisBuild()
				if *asJSON {
					return con.printJSON(b)
				}
				return con.print(b.String() + "\n")
			}
		},
	}
}

// A build says what the program was made from.
type build struct {
	Version  string `json:"version"`
	Commit   string `json:"commit,omitempty"`
	Modified bool   `json:"modified,omitempty"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

func thisBuild() build {
	b := build{Version: "devel", Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH}
	if info, ok := debug.ReadBuildInfo(); ok {
		if v := info.Main.Version; v != "" && v != "(devel)" {
			b.Version = v
		}
		for _, s := range info.Settings {
			switch s.Key {
			case "vcs.revision":
				b.Commit = s.Value
			case "vcs.modified":
				b.Modified = s.Value == "true"
			}
		}
	}
	if release != "" {
		b.Version = release
	}
	return b
}

func (b build) String() string {
	source := ""
	if b.Commit != "" {
		source = fmt.Sprintf("commit %.12s, ", b.Commit)
	}
	if b.Modified {
		source += "modified, "
	}
	return fmt.Sprintf("tsp %s (%s%s, %s)", b.Version, source, b.Go, b.Platform)
}

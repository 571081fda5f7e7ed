package tsp_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/tourproof/tourproof/tsp"
)

// readCase is a file and what reading it should give.
type readCase struct {
	name, text string
	options    tsp.ReadOptions
	// want is the summary of the instance, and warning a pattern for its warnings, which must otherwise be none.
	want, warning string
	// fails is a pattern for the error.
	fails string
}

// summary writes out an instance: its labels, and its coordinates or else its costs.
func summary(inst *tsp.Instance) string {
	var rows []string
	labels, points := inst.Labels(), inst.Points()
	measured := strings.Contains(inst.Description(), " point") || inst.OnGlobe()
	for i := range inst.Len() {
		var cells []string
		if labels != nil {
			cells = append(cells, labels[i]+":")
		}
		switch {
		case inst.OnGlobe():
			cells = append(cells, fmt.Sprintf("%.6gN %.6gE", points[i].Y, points[i].X))
		case measured && points[i].Z != 0:
			cells = append(cells, fmt.Sprint(points[i].X, points[i].Y, points[i].Z))
		case measured:
			cells = append(cells, fmt.Sprint(points[i].X, points[i].Y))
		}
		for j := 0; j < inst.Len() && !measured; j++ {
			if cost, ok := inst.Cost(i, j); i == j {
				cells = append(cells, `\`)
			} else if ok {
				cells = append(cells, cost.String())
			} else {
				cells = append(cells, "-")
			}
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return strings.Join(rows, " | ")
}

func checkReads(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			inst, err := c.options.Read(t.Context(), strings.NewReader(c.text), "f")
			switch {
			case err != nil && (c.fails == "" || !regexp.MustCompile(c.fails).MatchString(err.Error())):
				t.Fatalf("the error is %v, want /%s/", err, c.fails)
			case err != nil:
				return
			case c.fails != "":
				t.Fatalf("read %s with warnings %q, want the error /%s/", summary(inst), inst.Warnings(), c.fails)
			}
			if got := summary(inst); got != c.want {
				t.Errorf("read\n%s, want\n%s", got, c.want)
			}
			if got := strings.Join(inst.Warnings(), "\n"); c.warning == "" && got != "" || !regexp.MustCompile(c.warning).MatchString(got) {
				t.Errorf("the warnings are %q, want /%s/", got, c.warning)
			}
		})
	}
}

func read(t testing.TB, text string) *tsp.Instance {
	t.Helper()
	inst, err := tsp.ReadOptions{}.Read(t.Context(), strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func columns(c tsp.Columns) tsp.ReadOptions { return tsp.ReadOptions{Columns: c} }

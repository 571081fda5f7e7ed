package tsp_test

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tourproof/tourproof/tsp"
)

func written(t *testing.T, write func(io.Writer, tsp.Tour) error, tour ...int) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, tour); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWriteCSVKeepsTheColumnsAndRunsNoFormula(t *testing.T) {
	inst := read(t, "name;x;y;Total;\n=1+1;0;0;@home;\n\"Café, \x1b[31m\";-3,0;0;+41 22;\nC;-3;4;;")
	want := "\ufeffstop,position,name,x,y,Total,leg,tour_total\n" +
		"1,1,'=1+1,0,0,'@home,0,0\n" +
		"2,3,C,-3,4,,5,5\n" +
		"3,2,\"Café,  [31m\",\"-3,0\",0,'+41 22,4,9\n" +
		"4,1,'=1+1,0,0,'@home,3,12\n"
	if diff := cmp.Diff(want, written(t, inst.WriteCSV, 0, 2, 1)); diff != "" {
		t.Error(diff)
	}
}

func TestRunningTotalsOfDecimalsAreExact(t *testing.T) {
	inst := read(t, "from,to,cost\nA,B,0.1\nB,C,0.2\nC,A,0.4")
	if got := written(t, inst.WriteCSV, 0, 1, 2); !strings.HasSuffix(got, "0.2,0.3\n4,1,A,0.4,0.7\n") {
		t.Error(got)
	}
}

func TestWriteGeoJSONCutsAtTheDateLine(t *testing.T) {
	inst := must(read(t, "name,lat,lon\n<A>,0,170\nB,10,190\nC,20,-160").WithRoute(t.Context(), tsp.Route{Path: true}))
	text := written(t, inst.WriteGeoJSON, 0, 1, 2)
	var got struct {
		Features []struct {
			Geometry struct{ Coordinates json.RawMessage }
		}
	}
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatal(err)
	}
	if line := string(got.Features[0].Geometry.Coordinates); line != "[[[170,0],[180,5]],[[-180,5],[-170,10],[-160,20]]]" {
		t.Errorf("the line is %s", line)
	}
	if again := summary(read(t, text)); again != "<A>: 0N 170E | B: 10N -170E | C: 20N -160E" {
		t.Errorf("it reads back as %s", again)
	}
	if err := read(t, "0 0\n1 1").WriteGeoJSON(io.Discard, tsp.Tour{0, 1}); err == nil {
		t.Error("points in a plane were written as GeoJSON")
	}
}

func TestWritersRefuseWhatIsNoTour(t *testing.T) {
	inst := read(t, "lat,lon\n1,2\n3,4\n5,6")
	for _, write := range []func(io.Writer, tsp.Tour) error{inst.WriteTour, inst.WriteCSV, inst.WriteGeoJSON} {
		for _, tour := range []tsp.Tour{nil, {0, 1}, {0, 1, 1}, {0, 1, 3}, {-1, 0, 1}} {
			var out bytes.Buffer
			if err := write(&out, tour); err == nil || out.Len() > 0 {
				t.Errorf("tour %v gave the error %v and %d bytes", tour, err, out.Len())
			}
		}
	}
}

var tourFiles = []string{
	"TYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n4\n1\n3\n2\n-1\nEOF\n", "tour_section 4 1\r\n3 2 -1 -1", "TOUR_SECTION\n3 0 2 1",
	"4 1 3 2", "4,1,3,2,4", "4\n3 0 2 1", "4\n4 1 3 2", "[4,1,3,2]", `{"length":9,"tour":[4,1,3,2]}`,
	"D\nA\nC c\nB\n", "D, A, C c, B, D", `["D","A","C c","B"]`,
}

const tourCities = "name,x,y,position\nA,0,0,9\nB,1,0,9\nC c,1,1,9\nD,0,2,9"

func TestReadTour(t *testing.T) {
	inst, want := read(t, tourCities), tsp.Tour{3, 0, 2, 1}
	for _, text := range slices.Concat(tourFiles, []string{written(t, inst.WriteTour, want...), written(t, inst.WriteCSV, want...)}) {
		if got, err := inst.ReadTour(t.Context(), strings.NewReader(text), "f"); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q reads as %v (%v)", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1 2 3": `misses "D"`, "1 2 3 3": `"C c" twice`, "1 2 3 5": "city 5", "A\nB\nE\nD": `f:3: no city is called "E"`,
		"DIMENSION: 5\nTOUR_SECTION\n1 2 3 4 5": "f:1: the tour's DIMENSION is 5, but the instance has 4", "TOUR_SECTION\n1 2 3 4 -1\n4 3 2 1 -1": "f:3: a second tour",
		"TOUR_SECTION\n1 2 2.5 4": `f:2: "2.5"`, euclidean + nodes: "not a tour", `{"tour":null}`: "no tour", "": "empty",
	} {
		if _, err := inst.ReadTour(t.Context(), strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %q", text, err, want)
		}
	}
}

func TestWrittenGeoJSONReadsBackAsItsTour(t *testing.T) {
	inst, want := read(t, "name,lat,lon\nA,0,1\nB,1,0\nC,1,1\nD,0,2"), tsp.Tour{3, 0, 2, 1}
	if got, err := inst.ReadTour(t.Context(), strings.NewReader(written(t, inst.WriteGeoJSON, want...)), "f"); err != nil || !slices.Equal(got, want) {
		t.Errorf("it reads as %v (%v)", got, err)
	}
}

func TestAWrittenWalkReadsBackAsATourOfItsLength(t *testing.T) {
	inst := read(t, "from,to,km\nA,B,4\nB,C,3\nB,D,2")
	inst = must(inst.WithRoute(t.Context(), tsp.Route{Start: new(0), End: new(1), Revisit: true}))
	got, err := inst.ReadTour(t.Context(), strings.NewReader(written(t, inst.WriteCSV, 0, 3, 2, 1)), "f")
	if err != nil || !slices.Equal(got, tsp.Tour{0, 3, 2, 1}) {
		t.Errorf("read %v (%v)", got, err)
	}
}

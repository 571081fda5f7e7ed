package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/tourproof/tourproof/tsp"
)

const (
	// keyWidth is the width of the first column of a summary.
	keyWidth = 8
	// longestShown is the most stops that a summary lists of a tour that is also in a file.
	longestShown = 50
)

// A measuredTour is a tour of an instance with its length. Its tour is nil if none was found.
type measuredTour struct {
	inst   *tsp.Instance
	tour   tsp.Tour
	length tsp.Length
}

// stopsJSON lists a tour for other programs.
type stopsJSON struct {
	Tour   []int    `json:"tour"`
	Labels []string `json:"labels,omitempty"`
	Walk   []int    `json:"walk,omitempty"`
}

func (t measuredTour) stopsJSON() stopsJSON {
	if t.tour == nil {
		return stopsJSON{}
	}
	j := stopsJSON{Tour: fromOne(t.tour)}
	if labels := t.inst.Labels(); labels != nil {
		for _, city := range t.tour {
			j.Labels = append(j.Labels, labels[city])
		}
	}
	if t.inst.Route().Revisit {
		j.Walk = fromOne(t.walk())
	}
	return j
}

func fromOne(cities []int) []int {
	positions := make([]int, len(cities))
	for i, city := range cities {
		positions[i] = city + 1
	}
	return positions
}

// walk lists every city passed, which ends with the first unless the route is a path.
func (t measuredTour) walk() []int {
	walk, _ := t.inst.Walk(t.tour) // it fails only for a tour that could not be measured
	return walk
}

// noun is what people call this kind of route.
func noun(inst *tsp.Instance) string {
	if inst.Route().Path {
		return "path"
	}
	return "tour"
}

// row is one line of a summary, or more on a terminal that is too narrow for it.
func row(key, format string, args ...any) string {
	head, value := fmt.Sprintf("%-*s", keyWidth, key), printable(fmt.Sprintf(format, args...))
	if columns := widthOf(os.Stdout); 0 < columns && columns < displayWidth(head+value) {
		return wrap(head, strings.Fields(value), keyWidth)
	}
	return head + value + "\n"
}

// summary gives the rows for the stops and the length. If the tour is saved in a file, a long one is not listed.
func (t measuredTour) summary(savedIn string) string {
	if t.tour == nil {
		return ""
	}
	length := row("length", "%s%s", withUnit(t.inst, t.length), t.saving())
	if savedIn != "" && len(t.tour) > longestShown {
		return row(noun(t.inst), "in %s", savedIn) + length
	}
	return wrap(fmt.Sprintf("%-*s", keyWidth, noun(t.inst)), t.stops(), keyWidth) + length
}

// stops names the cities in order: numbers alone, and labels with arrows between them.
func (t measuredTour) stops() []string {
	cities, labels := []int(t.tour), t.inst.Labels()
	if labels != nil || t.inst.Route().Revisit {
		cities = t.walk()
	}
	stops := make([]string, len(cities))
	for i, city := range cities {
		if labels != nil && strings.TrimSpace(labels[city]) != "" {
			stops[i] = printable(labels[city])
		} else {
			stops[i] = strconv.Itoa(city + 1)
		}
		if labels != nil && i+1 < len(cities) {
			stops[i] += " →"
		}
	}
	return stops
}

// saving compares the tour with the cities in the file's order, if that is a route of the kind wanted.
func (t measuredTour) saving() string {
	order := make(tsp.Tour, 0, t.inst.Len())
	route := t.inst.Route()
	if route.Start != nil {
		order = append(order, *route.Start)
	}
	for i := range t.inst.Len() {
		if route.Start != nil && !route.Path {
			i = (*route.Start + i) % t.inst.Len() // the same cycle, entered at the start
		}
		if (route.Start == nil || i != *route.Start) && (route.End == nil || i != *route.End) {
			order = append(order, i)
		}
	}
	if len(order) < t.inst.Len() {
		order = append(order, *route.End)
	}
	before, err := t.inst.Length(order)
	if err != nil || before.Float64() <= 0 || t.length.Float64() < 0 {
		return ""
	}
	const noise = 1e-12 // of adding real costs in another order
	saved, _ := tsp.Gap(before, t.length)
	switch {
	case saved > noise:
		return fmt.Sprintf(", saving %s on the file's order (%s)", percent(saved), withUnit(t.inst, before))
	case saved < -noise:
		return fmt.Sprintf(", longer than the file's order (%s)", withUnit(t.inst, before))
	}
	return ", the same as the file's order"
}

func unit(inst *tsp.Instance) string {
	if inst.OnGlobe() {
		return " km"
	}
	return ""
}

func withUnit(inst *tsp.Instance, length tsp.Length) string { return length.String() + unit(inst) }

// optional is a pointer to the value if there is one, and otherwise nil, which is null in JSON.
func optional[T any](value T, ok bool) *T {
	if !ok {
		return nil
	}
	return &value
}

package tsp

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tourproof/tourproof/internal/model"
	"github.com/tourproof/tourproof/internal/number"
	"github.com/tourproof/tourproof/internal/text"
)

// Format is a kind of input file.
type Format string

// The formats. Points and Matrix may be tables of text or JSON.
const (
	// TSPLIB is a file of type TSP, ATSP or HCP.
	TSPLIB Format = "tsplib"
	// Points has a row for each city, with its coordinates or its latitude and longitude.
	Points Format = "points"
	// Matrix has a row and a column for each city.
	Matrix Format = "matrix"
	// Legs has a row for each leg: from, to and cost.
	Legs Format = "legs"
	// JSON is GeoJSON, or points, a matrix or legs written in JSON.
	JSON Format = "json"
)

// ReadOptions settles what a file leaves open. The zero value finds everything
// out from the content. Errors and warnings cite each option as the tsp command's
// flag of the same name, such as --format.
type ReadOptions struct {
	Format Format
	// Metric replaces the file's own way to measure distance.
	Metric Metric
	// Columns picks a table's columns.
	Columns Columns
	// Directed makes listed legs one-way, and a matrix directed even if it is symmetric.
	Directed bool
	// Header, if not nil, says whether a table starts with a row of headings.
	Header *bool
	// Decimal is the decimal mark: "point" or "comma".
	Decimal string
	// Encoding names the character encoding, such as "windows-1250", of a file that does not mark its own.
	Encoding string
}

// Columns picks columns of a table, each by its heading or else its position
// counted from 1. Those left empty are found as usual. In JSON they are keys, and
// Cost also picks one of several matrices, such as "distances".
type Columns struct {
	Label          string
	X, Y, Z        string
	Lat, Lon       string
	From, To, Cost string
}

func (c *Columns) fields() [model.Roles]*string {
	return [model.Roles]*string{
		model.Label: &c.Label, model.X: &c.X, model.Y: &c.Y, model.Z: &c.Z, model.Lat: &c.Lat, model.Lon: &c.Lon,
		model.From: &c.From, model.To: &c.To, model.Cost: &c.Cost,
	}
}

// ParseColumns reads a list such as "lat=North,lon=East,label=1".
func ParseColumns(list string) (Columns, error) {
	var c Columns
	if list == "" {
		return c, nil
	}
	var last *string
	for item := range strings.SplitSeq(list, ",") {
		key, value, found := strings.Cut(item, "=")
		if !found && last != nil { // a heading with a comma in it
			*last += "," + item
			continue
		}
		last = nil
		for role, field := range c.fields() {
			if strings.EqualFold(strings.TrimSpace(key), model.Role(role).String()) {
				last = field
			}
		}
		if last == nil || strings.TrimSpace(value) == "" {
			return Columns{}, fmt.Errorf("%s does not name a column; write a list such as x=East,y=North,label=1, "+
				"with the keys label, x, y, z, lat, lon, from, to and cost", text.Quote(item))
		}
		*last = strings.TrimSpace(value)
	}
	return c, nil
}

// Validate reports an option that is wrong whatever the file holds. Reading checks that too.
func (o ReadOptions) Validate() error {
	_, err := o.hints()
	return err
}

func (o ReadOptions) hints() (model.Hints, error) {
	h := model.Hints{Directed: o.Directed, Header: o.Header}
	switch o.Format {
	case "", TSPLIB, Points, Matrix, Legs, JSON:
	default:
		return h, fmt.Errorf("unknown format %s; use tsplib, points, matrix, legs or json", text.Quote(string(o.Format)))
	}
	if o.Metric != "" {
		kind, err := o.Metric.kind()
		if err != nil {
			return h, err
		}
		h.Metric = &kind
	}
	switch o.Decimal {
	case "":
	case "point", ".":
		h.Decimal = number.Point
	case "comma", ",":
		h.Decimal = number.Comma
	default:
		return h, fmt.Errorf("unknown decimal mark %s; use point or comma", text.Quote(o.Decimal))
	}
	for role, field := range o.Columns.fields() {
		h.Columns[role] = *field
	}
	c := o.Columns
	plane, globe, legs := c.X+c.Y+c.Z != "", c.Lat+c.Lon != "", c.From+c.To+c.Cost != ""
	if plane && globe || legs && (plane || globe) {
		return h, errors.New("the columns name more than one kind of table; give x and y, or lat and lon, or from, to and cost")
	}
	return h, text.CheckEncoding(o.Encoding)
}

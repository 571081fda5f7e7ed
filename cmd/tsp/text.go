package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
	"golang.org/x/text/width"
)

const (
	// pageWidth is the most columns that wrapped text takes.
	pageWidth = 80
	// leastWrapped is the fewest columns that are worth wrapping text into.
	leastWrapped = 20
)

// displayWidth is the number of a terminal's columns that text takes.
func displayWidth(text string) (columns int) {
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

func runeWidth(r rune) int {
	if r <= unicode.MaxASCII {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// truncate keeps as much of text as fits in the columns.
func truncate(text string, columns int) string {
	for i, r := range text {
		if columns -= runeWidth(r); columns < 0 {
			return text[:i]
		}
	}
	return text
}

// wrap fills lines with the words, the first after head and the others indented.
func wrap(head string, words []string, indent int) string {
	limit := pageWidth
	if columns := widthOf(os.Stdout); columns >= indent+leastWrapped {
		limit = min(limit, columns)
	}
	var text strings.Builder
	text.WriteString(head)
	column := displayWidth(head)
	for i, word := range words {
		width := displayWidth(word)
		switch {
		case i == 0:
		case column+1+width >= limit:
			text.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			text.WriteByte(' ')
			column++
		}
		text.WriteString(word)
		column += width
	}
	return text.String() + "\n"
}

// widthOf is the number of columns of a terminal, or 0 if the file is none.
func widthOf(f *os.File) int {
	columns, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return 0
	}
	return cmp.Or(columns, pageWidth)
}

// table lines up rows of cells. The first column is set left, and the others right.
func table(rows [][]string) string {
	var widths []int
	for _, row := range rows {
		for j, cell := range row {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], displayWidth(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		line := ""
		for j, cell := range row {
			pad := strings.Repeat(" ", widths[j]-displayWidth(cell))
			if j == 0 {
				line = cell + pad
			} else {
				line += "  " + pad + cell
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

// percent writes a fraction as a percentage with two or more significant digits, so that only zero reads as zero.
func percent(fraction float64) string {
	if fraction == 0 {
		return "0%"
	}
	x := 100 * fraction
	decimals := max(2, 1-int(math.Floor(math.Log10(math.Abs(x)))))
	if math.Abs(x) >= 10 {
		decimals = 1
	}
	return strconv.FormatFloat(x, 'f', decimals, 64) + "%"
}

// timeTaken writes a number of seconds to about three digits.
func timeTaken(seconds float64) string {
	switch {
	case seconds < 0.01:
		return fmt.Sprintf("%.1f ms", 1000*seconds)
	case seconds < 1:
		return fmt.Sprintf("%.0f ms", 1000*seconds)
	case seconds < 100:
		return fmt.Sprintf("%.2f s", seconds)
	}
	return fmt.Sprintf("%.0f s", seconds)
}

// counted writes a number with its noun: 1 city, 2 cities.
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// roundedUp writes a positive number to two significant digits, never understating it.
func roundedUp(x float64) string {
	const noise = 1e-9 // of the division
	place := math.Pow(10, math.Floor(math.Log10(x))-1)
	return strconv.FormatFloat(math.Ceil(x/place-noise)*place, 'f', max(0, -int(math.Round(math.Log10(place)))), 64)
}

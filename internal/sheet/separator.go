package sheet

import (
	"slices"
	"strings"

	"github.com/tourproof/tourproof/internal/number"
	"github.com/tourproof/tourproof/internal/text"
)

// The separator is found from the first sampleRows rows, or fewer, but at
// least minSampleRows, if those are longer than sampleBytes.
const (
	sampleRows, minSampleRows = 1000, 8
	sampleBytes               = 1 << 16
	// headerRows is how far down a header may be.
	headerRows = 30
)

// trial is what a dialect makes of a sample.
type trial struct {
	dialect
	rows [][]string
	// header says that a row has known headings.
	header bool
	// cut counts the rows with several cells, paired those with several numbers,
	// and digits the digits in the numbers of rows with several cells.
	cut, paired, digits int
	// stray counts the digits in other cells of those rows.
	stray int
}

// detect finds the dialect that gives known headings, or else turns the most digits into numbers.
func detect(s string, isHeader func([]string) bool) dialect {
	var best trial
	for _, separator := range []byte{'\t', ';', '|', ','} {
		if t := try(s, dialect{separator: separator}, isHeader); best.separator == 0 || t.beats(best) {
			best = t
		}
	}
	spaced := try(s, dialect{separator: Space}, isHeader)
	if best.separator == '\t' && best.paddedWithTabs() {
		return refineSpaces(s, spaced)
	}
	if spaced.displaces(best) {
		return refineSpaces(s, spaced)
	}
	return best.dialect
}

func try(s string, d dialect, isHeader func([]string) bool) trial {
	t := trial{dialect: d}
	for size := len(s); s != "" && len(t.rows) < sampleRows && (size-len(s) < sampleBytes || len(t.rows) < minSampleRows); {
		var row string
		if row, s, _ = d.nextRow(s); d.isEmpty(row) {
			continue
		}
		cells := d.split(nil, row)
		if len(cells) > 1 && isHeader != nil && !t.header && len(t.rows) < headerRows && t.paired < 2 {
			t.header = isHeader(cells)
		}
		if text.IsComment(cells[0]) && countNumbers(cells) < 2 {
			continue
		}
		if t.rows = append(t.rows, cells); len(cells) > 1 {
			t.count(cells)
		}
	}
	t.header = t.header && 2*t.cut >= len(t.rows)
	return t
}

func (t *trial) count(cells []string) {
	numbers := 0
	for _, cell := range cells {
		digits := 0
		for i := range len(cell) {
			if cell[i]-'0' <= 9 {
				digits++
			}
		}
		if digits > 0 && !strings.HasSuffix(cell, ",") && !strings.HasPrefix(cell, ",") && (number.IsNumber(cell) || number.IsAngle(cell)) {
			t.digits, numbers = t.digits+digits, numbers+1
		} else {
			t.stray += digits
		}
	}
	if t.cut++; numbers > 1 {
		t.paired++
	}
}

func (t trial) beats(other trial) bool {
	switch {
	case t.header != other.header:
		return t.header
	case t.digits != other.digits:
		return t.digits > other.digits
	}
	return t.cut > other.cut
}

// displaces reports whether white space is a better separator than the best
// character. Text is full of spaces, so it has to be clearly better.
func (t trial) displaces(best trial) bool {
	switch {
	case best.header:
		return false
	case 2*best.cut < len(best.rows):
		return t.cut > best.cut && t.digits >= best.digits
	case t.digits <= best.digits || 2*t.paired < len(t.rows):
		return false
	}
	return t.header || 2*best.paired < len(best.rows) || t.stray == 0
}

// paddedWithTabs reports whether rows have runs of tabs only to line their cells up.
func (t trial) paddedWithTabs() bool {
	filled := make([][]string, len(t.rows))
	for i, cells := range t.rows {
		if cells[0] == "" || !t.header && !isText(cells[0]) {
			return false
		}
		filled[i] = slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
		if len(filled[i]) != len(filled[0]) {
			return false
		}
	}
	return slices.ContainsFunc(t.rows, func(cells []string) bool { return len(Trimmed(cells)) != len(Trimmed(t.rows[0])) })
}

// refineSpaces allows for labels with spaces in them, if that makes the rows equally long.
func refineSpaces(s string, plain trial) dialect {
	aligned := try(s, dialect{separator: Space, aligned: true}, nil)
	switch {
	case aligned.even() && aligned.paired >= plain.paired && aligned.cut > 0 && !aligned.mergesNumbers():
		return aligned.dialect
	case !plain.even():
		if t := try(s, dialect{separator: Space, phrases: true}, nil); t.even() {
			return t.dialect
		}
	}
	return plain.dialect
}

// even reports whether there are rows with numbers, and all of them are equally
// long. The first few may be titles or counts if they have only one number.
func (t trial) even() bool {
	width := 0
	for i, cells := range t.rows {
		switch numbers := countNumbers(cells); {
		case numbers == 0 || numbers == 1 && width == 0 && t.paired > 0 && i < headerRows:
		case width == 0:
			width = len(cells)
		case len(cells) != width:
			return false
		}
	}
	return width > 1
}

// mergesNumbers reports whether a cell with a space in it is nothing but numbers, or ends with a decimal one.
func (t trial) mergesNumbers() bool {
	for _, cells := range t.rows {
		for _, cell := range cells {
			if words := strings.Fields(cell); len(words) > 1 {
				if last := words[len(words)-1]; countNumbers(words) == len(words) || number.IsNumber(last) && strings.ContainsAny(last, ".,") {
					return true
				}
			}
		}
	}
	return false
}

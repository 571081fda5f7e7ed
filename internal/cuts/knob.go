package cuts

import (
	"os"
	"strconv"
)

// Knob reads a tuning value from the environment.
func Knob(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return v
	}
	return value
}

// Kn holds tuning values.
var Kn = struct{ tight, edgeSize, sizeRank, sizePower, hintSlack float64 }{
	Knob("tight", 0.05), Knob("edgesize", 1), Knob("sizerank", 0.005), Knob("sizepower", 0.5), Knob("hintslack", 0.2),
}

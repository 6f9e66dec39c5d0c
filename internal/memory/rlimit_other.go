//go:build !linux

package memory

import "math"

func allowed() float64 { return math.Inf(1) }

// Package columns lines up the cells of a printed table.
package columns

import (
	"strings"
	"unicode"
)

// Align sets the first column flush left and the others flush right.
func Align(cells [][]string) string {
	widths := make([]int, len(cells[0]))
	for _, line := range cells {
		for i, cell := range line {
			widths[i] = max(widths[i], displayWidth(cell))
		}
	}
	var b strings.Builder
	for _, line := range cells {
		for i, cell := range line {
			padding := strings.Repeat(" ", widths[i]-displayWidth(cell))
			if i == 0 {
				b.WriteString(cell + padding)
			} else {
				b.WriteString("  " + padding + cell)
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}

// displayWidth returns how many columns of a terminal text takes: two for a Chinese
// character, and none for an accent that combines with its letter.
func displayWidth(text string) (columns int) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case unicode.Is(wide, r):
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// wide holds the main blocks of double width in Unicode's annex 11. The whole table would
// add a module to every program that prints a summary.
var wide = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1100, Hi: 0x115f, Stride: 1}, // Hangul's leading consonants
		{Lo: 0x2e80, Hi: 0xa4cf, Stride: 1}, // radicals, punctuation, kana, ideographs and Yi
		{Lo: 0xac00, Hi: 0xd7a3, Stride: 1}, // Hangul's syllables
		{Lo: 0xf900, Hi: 0xfaff, Stride: 1}, // variant ideographs
		{Lo: 0xff01, Hi: 0xff60, Stride: 1}, // full-width letters
		{Lo: 0xffe0, Hi: 0xffe6, Stride: 1}, // and signs
	},
	R32: []unicode.Range32{
		{Lo: 0x1f300, Hi: 0x1faff, Stride: 1}, // emoji
		{Lo: 0x20000, Hi: 0x3fffd, Stride: 1}, // rare ideographs
	},
}

package table

import (
	"strings"
	"unicode/utf8"
)

// spaces, as a separator, stands for any run of spaces and tabs.
const spaces = ' '

// separators lists the rarest within a cell first.
var separators = []byte{'\t', ';', ',', spaces}

// splitCells appends the cells of text to dst, trimmed and unquoted, and stops
// once there are more than MaxColumns. A separator does not count inside quotes, or
// inside the brackets of a name such as b[1,2]. An open quote makes closed false.
func splitCells(dst []string, text string, separator byte) (cells []string, closed bool) {
	cells, quotes := split(dst, text, separator, true)
	return cells, quotes != open
}

// quoting tells how the quotes of a row stand.
type quoting byte

const (
	sound quoting = iota
	stray         // some cell goes on after its closing quote
	open          // the last cell has no closing quote
)

// split is [splitCells], with the choice of whether brackets hold a cell together.
func split(dst []string, text string, separator byte, brackets bool) (cells []string, quotes quoting) {
	ends, padding := string(separator), " "
	if separator != '\t' {
		padding = " \t"
	}
	if separator == spaces {
		ends, text = padding, strings.Trim(text, padding)
	}
	plain := strings.IndexByte(text, '"') < 0 && strings.IndexByte(text, '[') < 0
	// Most rows need nothing but this loop, which leaves the last cell to the next.
	for plain && separator != spaces && len(dst) <= MaxColumns {
		end := strings.IndexByte(text, separator)
		if end < 0 {
			break
		}
		dst, text = append(dst, strings.TrimSpace(text[:end])), text[end+1:]
	}
	for len(dst) <= MaxColumns {
		text = strings.TrimLeft(text, padding)
		quoted, hasQuotes, closed := "", strings.HasPrefix(text, `"`), true
		if hasQuotes {
			quoted, text, closed = unquote(text[1:])
		}
		end := strings.IndexAny(text, ends)
		if brackets && !plain && end > 0 {
			end = pastIndices(text, end, ends)
		}
		bare := text
		if end >= 0 {
			bare = text[:end]
		}
		if !closed {
			quotes = open
		} else if hasQuotes && strings.TrimSpace(bare) != "" {
			quotes = stray
		}
		dst = append(dst, strings.TrimSpace(quoted+bare))
		if end < 0 {
			break
		}
		text = text[end+1:]
	}
	return dst, quotes
}

// unquote splits text, which follows an opening quote, at the closing one.
func unquote(text string) (quoted, rest string, closed bool) {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i:], `""`) {
			return strings.ReplaceAll(text[:i], `""`, `"`), text[i+1:], true
		}
		i++
	}
	return text, "", false
}

// pastIndices moves the end of a cell out of a list of indices, if it is in one.
func pastIndices(text string, end int, ends string) int {
	start := strings.LastIndexByte(text[:end], '[')
	if start < 0 || strings.Contains(text[start:end], "]") {
		return end
	}
	const longestList = 100
	list := text[end:min(end+longestList, len(text))]
	shut := strings.IndexAny(list, "[]")
	if shut < 0 || list[shut] == '[' {
		return end
	}
	if next := strings.IndexAny(text[end+shut:], ends); next >= 0 {
		return end + shut + next
	}
	return -1
}

// dropEmptyEnd removes the empty cells at the end of a row, down to keep cells.
func dropEmptyEnd(cells []string, keep int) []string {
	for len(cells) > keep && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Excerpt shortens a cell or a name for a message.
func Excerpt(text string) string {
	end := 60
	if len(text) <= end {
		return text
	}
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

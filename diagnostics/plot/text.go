package plot

import (
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// longestLabel, in characters, leaves a plot of the default width over half its room.
const longestLabel = 40

// printable replaces what XML cannot hold or a line cannot show.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsGraphic(r) && r != unicode.ReplacementChar:
			return r
		}
		return '?'
	}, text)
}

func label(name string) string { return shorten(printable(name), longestLabel) }

// fit cuts text to a width.
func fit(text string, style draw.TextStyle, width vg.Length) string {
	short := text
	for keep := len([]rune(text)); keep > 0 && style.Width(short) > width; {
		keep = keep * 15 / 16
		short = shorten(text, keep)
	}
	return short
}

// shorten cuts text to n characters. The name of an array gives way before the index
// or label of its element, which tells it from its neighbours.
func shorten(text string, n int) string {
	const leastArray = 3
	runes := []rune(text)
	if open := slices.Index(runes, '['); open > leastArray && len(runes) > n {
		keep := max(leastArray, open-(len(runes)-n))
		runes = slices.Concat(runes[:keep-1], []rune("…"), runes[open:])
	}
	if len(runes) > n { // so little room is not spent on marks of what was cut
		runes = []rune(strings.NewReplacer("[…", "[", "…]", "]").Replace(string(runes)))
	}
	if len(runes) <= n {
		return string(runes)
	}
	kept := max(n-1, 0)
	tail := kept / 3
	return string(runes[:kept-tail]) + "…" + string(runes[len(runes)-tail:])
}

// distinct returns labels of at most n characters. Long elements of one array first
// lose the words that they all start or end with.
func distinct(names []string, n int) []string {
	arrays := map[string][]int{}
	for i, name := range names {
		if array, _, ok := strings.Cut(name, "["); ok && strings.HasSuffix(name, "]") {
			arrays[array] = append(arrays[array], i)
		}
	}
	labels := slices.Clone(names)
	for array, members := range arrays {
		if len(members) < 2 || !slices.ContainsFunc(members, func(i int) bool { return len([]rune(names[i])) > n }) {
			continue
		}
		var elements [][]string
		for _, i := range members {
			elements = append(elements, strings.SplitAfter(names[i][len(array)+1:len(names[i])-1], " "))
		}
		start, end := sharedWords(elements)
		for k, words := range elements {
			own := strings.TrimRight(strings.Join(words[start:len(words)-end], ""), " ,")
			labels[members[k]] = array + "[" + strings.Repeat("…", min(start, 1)) + own + strings.Repeat("…", min(end, 1)) + "]"
		}
	}
	for i := range labels {
		labels[i] = shorten(printable(labels[i]), n)
	}
	return labels
}

// sharedWords counts the words with which all lists start and end, and leaves each at least one.
func sharedWords(lists [][]string) (start, end int) {
	shared := func(word func([]string) string) bool {
		return !slices.ContainsFunc(lists, func(words []string) bool { return start+end+1 >= len(words) }) &&
			!slices.ContainsFunc(lists, func(words []string) bool { return word(words) != word(lists[0]) })
	}
	for shared(func(words []string) string { return words[len(words)-1-end] }) {
		end++
	}
	for shared(func(words []string) string { return words[start] }) {
		start++
	}
	return start, end
}

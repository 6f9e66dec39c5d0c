package repo_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A page is what the checks need of a Markdown file.
type page struct {
	snippets       []located // blocks of Go
	links          []located
	anchors        []string
	unclosedAtLine int
}

type located struct {
	line int
	text string
}

var (
	codeSpan    = regexp.MustCompile("`[^`]*`")
	link        = regexp.MustCompile(`(?:\]\(|^\[[^\]]+\]: +|\b(?:src|href)=")([^\s)"]+)`)
	heading     = regexp.MustCompile(`^#+ +(.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func parsePage(text string) (p page) {
	inGo := false
	for i, line := range strings.Split(text, "\n") {
		language, fence := strings.CutPrefix(strings.TrimSpace(line), "```")
		switch {
		case fence && p.unclosedAtLine > 0:
			p.unclosedAtLine, inGo = 0, false
		case fence:
			p.unclosedAtLine, inGo = i+1, strings.TrimSpace(language) == "go"
			if inGo {
				p.snippets = append(p.snippets, located{line: i + 1})
			}
		case inGo:
			p.snippets[len(p.snippets)-1].text += line + "\n"
		case p.unclosedAtLine == 0:
			if m := heading.FindStringSubmatch(line); m != nil {
				p.anchors = append(p.anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-"))
			}
			for _, m := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
				p.links = append(p.links, located{i + 1, m[1]})
			}
		}
	}
	return p
}

// pageNames returns the path of every Markdown file, in order.
func pageNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sources())), func(name string) bool { return !strings.HasSuffix(name, ".md") })
}

// A parser that found nothing would pass every page.
func TestParsePage(t *testing.T) {
	p := parsePage("## R-hat, `ESS`\n[a](b.md#c) `x[i](y)` ![`d`](e.png)\n  ```go\nf[0](1)\n  ```\n```sh\n# no heading\n")
	if !slices.Equal(p.anchors, []string{"r-hat-ess"}) || !slices.Equal(p.links, []located{{2, "b.md#c"}, {2, "e.png"}}) ||
		!slices.Equal(p.snippets, []located{{3, "f[0](1)\n"}}) || p.unclosedAtLine != 6 {
		t.Errorf("parsed as %+v", p)
	}
}

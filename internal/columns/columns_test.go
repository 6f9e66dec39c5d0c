package columns

import (
	"strings"
	"testing"
)

func TestAlignGoesByTheWidthOnScreen(t *testing.T) {
	for text, width := range map[string]int{"Oslo": 4, "Zürich": 6, "Zu\u0308rich": 6, "東京都": 6, "서울": 4, "コーヒー": 8, "ｶﾅ": 2, "Ａ１": 4} {
		got := Align([][]string{{"variable", "mean"}, {text, "1"}})
		if want := "variable  mean\n" + text + strings.Repeat(" ", 8-width) + "     1\n"; got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

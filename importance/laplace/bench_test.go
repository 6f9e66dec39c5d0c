package laplace_test

import (
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/importance/laplace"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func BenchmarkRun(b *testing.B) {
	for _, dim := range []int{5, 50, 200} {
		b.Run(strconv.Itoa(dim), func(b *testing.B) {
			for b.Loop() {
				mctest.Must(laplace.Run(ctx, zoo.StdNormal(dim), seeded()))
			}
		})
	}
}

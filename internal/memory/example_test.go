package memory_test

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/memory"
)

func ExampleLimit() {
	fmt.Println(1e6 < memory.Limit(), 1e18 < memory.Limit())
	// Output: true false
}

package report_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics/report"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func ExampleSave() {
	dir, err := os.MkdirTemp("", "report")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	res, err := chain.Run(context.Background(), zoo.Banana(), hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}

	path := filepath.Join(dir, "report.html")
	if err := report.Save(path, res.Draws(), report.Config{Title: "Banana"}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("open", filepath.Base(path))
	// Output: open report.html
}

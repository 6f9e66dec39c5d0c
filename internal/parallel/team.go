package parallel

import (
	"sync"
	"sync/atomic"
)

// A Team shares out round after round of tasks, and allocates nothing once it has
// grown. Its goroutines last for one round, so it needs no closing.
type Team struct {
	work    func(worker, task int)
	members []func() // made once, as a go statement with arguments allocates
	tasks   int
	next    atomic.Int64
	running sync.WaitGroup
}

// NewTeam returns a team that calls work, which must recover its own panics.
func NewTeam(work func(worker, task int)) *Team { return &Team{work: work} }

// Do calls work once for each task below n, from at most so many goroutines, which it
// numbers from 0, and waits for them. Tasks begin in order.
func (t *Team) Do(n, workers int) {
	workers = max(min(workers, n), 0)
	for worker := len(t.members); worker < workers; worker++ {
		t.members = append(t.members, func() { t.serve(worker) })
	}
	t.tasks = n
	t.next.Store(0)
	t.running.Add(workers)
	for _, member := range t.members[:workers] {
		go member()
	}
	t.running.Wait()
}

func (t *Team) serve(worker int) {
	defer t.running.Done()
	for task := int(t.next.Add(1)) - 1; task < t.tasks; task = int(t.next.Add(1)) - 1 {
		t.work(worker, task)
	}
}

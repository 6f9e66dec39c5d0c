package graph

import (
	"cmp"
	"time"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// A shardRunner is one machine's memory for a [rowSum]. The output is linear in that, so
// its forward pass can find the derivatives too, and the backward pass only hands them on.
type shardRunner struct {
	*rowSum
	outer   *frame
	totals  [][]float64 // of each shard; the first ends up with those of all
	own     []float64
	workers []*rowWorker
	team    *parallel.Team
	pace    parallel.Pace
}

// A rowWorker holds one block's values.
type rowWorker struct {
	val, adj, results, work []float64
	frames                  []frame
	busy                    time.Duration
	panicked                *errs.Panic
}

func (o *rowSum) newRunner() *shardRunner {
	s := &shardRunner{rowSum: o, own: make([]float64, o.ownWidth), workers: []*rowWorker{o.newWorker()}}
	for range o.shards {
		s.totals = append(s.totals, private[float64](o.width))
	}
	s.team = parallel.NewTeam(s.runInTeam)
	return s
}

func (o *rowSum) newWorker() *rowWorker {
	w := &rowWorker{val: private[float64](o.vectors * blockRows), adj: private[float64](o.vectors * blockRows), results: private[float64](o.sums)}
	w.frames = private[frame](len(o.steps))
	size := 0
	for i, step := range o.steps {
		w.frames[i].in, w.frames[i].inAdj = private[[]float64](len(step.in)), private[[]float64](len(step.in))
		size += step.work + step.perRow*blockRows
	}
	w.work = private[float64](size)
	return w
}

func (s *shardRunner) forward(f *frame) {
	s.outer = f
	if f.machine.Workers > 1 && s.shards > 1 {
		s.share(f.machine.Workers)
	} else {
		for shard := range s.shards {
			s.runShard(s.workers[0], shard)
		}
	}
	width := s.sums
	if f.machine.differentiating {
		width = s.width
	}
	total := s.totals[0][:width]
	for _, other := range s.totals[1:] {
		vec.Add(total, total, other[:width])
	}
	f.out[0] = 0
	for i, sum := range total[:s.sums] {
		f.out[0] += f.in[i][0] * sum
	}
}

func (s *shardRunner) backward(f *frame) {
	for i, dst := range f.inAdj {
		if dst != nil {
			addScaled(dst, f.adj[0], s.derivatives(i, 0))
		}
	}
}

func (s *shardRunner) derivatives(arg, shard int) []float64 {
	p := s.places[arg]
	if p.own {
		return s.own[p.start:][:p.n]
	}
	return s.totals[shard][p.start:][:p.n]
}

// share runs the shards on as many of the available workers as they repay.
func (s *shardRunner) share(available int) {
	workers := s.pace.Workers(s.shards, available)
	for len(s.workers) < workers {
		s.workers = append(s.workers, s.newWorker())
	}
	if workers > 1 {
		s.team.Do(s.shards, workers)
	} else {
		for shard := range s.shards {
			s.runInTeam(0, shard)
		}
	}
	var busy time.Duration
	var caught *errs.Panic
	for _, w := range s.workers {
		busy, caught = busy+w.busy, cmp.Or(caught, w.panicked)
		w.busy, w.panicked = 0, nil
	}
	if caught != nil {
		panic(caught)
	}
	s.pace.Record(s.shards, busy)
}

// runInTeam catches a panic, which may come from a function of the user's.
func (s *shardRunner) runInTeam(worker, shard int) {
	defer func() {
		if value := recover(); value != nil {
			s.workers[worker].panicked = errs.Caught(value)
		}
	}()
	w, start := s.workers[worker], time.Now()
	s.runShard(w, shard)
	w.busy += time.Since(start)
}

func (s *shardRunner) runShard(w *rowWorker, shard int) {
	total, blocks := s.totals[shard], len(s.operators)
	clear(total)
	for block := shard * blocks / s.shards; block < (shard+1)*blocks/s.shards; block++ {
		from, operators := block*blockRows, s.operators[block]
		to := min(from+blockRows, s.rows)
		s.bind(w, shard, from, to)
		for i, op := range operators {
			op.forward(&w.frames[i])
			s.prefetch(block+1, i)
		}
		for i, result := range w.results {
			total[i] += result
		}
		if !s.outer.machine.differentiating {
			continue
		}
		clear(w.adj)
		for _, p := range s.places[s.sums:] {
			if p.own {
				clear(s.own[p.start:][from:to])
			}
		}
		for i := len(operators) - 1; i >= 0; i-- {
			operators[i].backward(&w.frames[i])
			s.prefetch(block+1, 2*len(operators)-1-i)
		}
	}
}

// prefetch asks for a part of a block's data, so that memory works while the steps
// of the block before do. There is a part for each step, forwards and then backwards.
func (s *shardRunner) prefetch(block, part int) {
	if block >= len(s.data) {
		return
	}
	parts := len(s.steps)
	if s.outer.machine.differentiating {
		parts *= 2
	}
	for _, values := range s.data[block].values {
		vec.Prefetch(values[len(values)*part/parts : len(values)*(part+1)/parts])
	}
	for _, index := range s.data[block].indices {
		vec.Prefetch(index[len(index)*part/parts : len(index)*(part+1)/parts])
	}
}

// bind points the worker's frames at some rows.
func (s *shardRunner) bind(w *rowWorker, shard, from, to int) {
	n, work := to-from, w.work
	vector := func(i int) (val, adj []float64) { return w.val[i*blockRows:][:n], w.adj[i*blockRows:][:n] }
	for i := range s.steps {
		step, f := &s.steps[i], &w.frames[i]
		if step.isSum {
			f.out, f.adj = w.results[step.out:][:1], s.outer.in[step.out]
		} else {
			f.out, f.adj = vector(step.out)
		}
		size := step.work + step.perRow*n
		f.work, work = work[:size], work[size:]
		for j, in := range step.in {
			val, adj := in.value, []float64(nil)
			if in.vector >= 0 {
				f.in[j], f.inAdj[j] = vector(in.vector)
				continue
			}
			if in.arg >= 0 {
				val, adj = s.outer.in[in.arg], s.derivatives(in.arg, shard)
			}
			if in.byRow {
				val = val[from:to]
			}
			if in.byRow && adj != nil {
				adj = adj[from:to]
			}
			f.in[j], f.inAdj[j] = val, adj
		}
	}
}

package reparam

// A map of one coordinate must lower the divergence by this factor to be worth its cost,
// and by so many draws' share of the sample more to be other than noise.
const leastFactor, noisyDraws = 1.05, 12

// leastOf tries ever stronger settings for as long as the divergence of so many draws falls.
// It returns the best, and whether that is worth having in place of 0, the identity.
func leastOf(divergence func(setting float64) float64, draws int, settings ...float64) (best float64, ok bool) {
	plain := divergence(0)
	least := plain
	for _, setting := range settings {
		next := divergence(setting)
		if !(next < least) {
			break
		}
		best, least = setting, next
	}
	return best, least*(leastFactor+noisyDraws/float64(draws)) < plain
}

// variance sums values that are near 0 on the scale of their spread.
type variance struct{ sum, squares float64 }

func (v *variance) add(x float64) { v.sum, v.squares = v.sum+x, v.squares+x*x }

func (v *variance) of(n int) float64 { return (v.squares - v.sum*v.sum/float64(n)) / float64(n) }

func column(rows [][]float64, j int) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = row[j]
	}
	return values
}

package variate

import "math"

// A powerLaw is a panel that ends at a singular point, before it is normalised.
type powerLaw struct {
	pole     float64
	rim      probe   // the other end
	power    float64 // of the distance from the pole, in the CDF
	relError float64
}

func (w *powerLaw) logMass() float64 {
	return w.rim.logP + math.Log(math.Abs(w.rim.x-w.pole)/w.power)
}

// covers reports whether x lies between the pole and the rim, or at either.
func (w *powerLaw) covers(x float64) bool {
	return min(w.pole, w.rim.x) <= x && x <= max(w.pole, w.rim.x)
}

// fitPowerLaw steps away from a pole to where a power law fits best: nearer,
// rounding spoils it, and further, the rest of the density does. rises reports
// whether the density grows towards the pole.
func (s *survey) fitPowerLaw(f logFunc, pole, direction float64) (best powerLaw, rises bool) {
	const (
		stride    = 8
		roomShare = 1.0 / 1024 // of the way to the next singular point or end
		giveUp    = 1000       // times the least error so far
	)
	room := max(direction*(s.first-pole), direction*(s.last-pole))
	for _, other := range s.singular {
		if gap := direction * (other.x - pole); gap > 0 {
			room = min(room, gap)
		}
	}
	powerBetween := func(a, b probe) float64 { return 1 + (b.logP-a.logP)/math.Log((b.x-pole)/(a.x-pole)) }
	best.relError = math.Inf(1)
	var inner, rim, outer probe
	for i, distance := 0, inset(pole); distance < roomShare*room; i, distance = i+1, stride*distance {
		inner, rim, outer = rim, outer, s.at(f, pole+direction*distance)
		if math.IsInf(outer.logP, -1) {
			break
		}
		if i < 2 {
			continue
		}
		power := powerBetween(inner, rim)
		rises = rises || i == 2 && power < 1-panelTolerance
		// Half of the mass lies 1/power strides inside, where a drift has added up.
		drift := (math.Abs(powerBetween(rim, outer)-power) + 4*epsilon*(1+math.Abs(rim.logP))) / power * max(1, 1/power)
		relError := max(drift+epsilon*math.Abs(pole/(rim.x-pole)), panelTolerance/10)
		if !(power > 0) || relError > giveUp*best.relError {
			break
		}
		if relError <= best.relError {
			best = powerLaw{pole, rim, power, relError}
		}
	}
	return best, rises
}

// powerCDF is [panel.cdf] for a power law.
func (p *panel) powerCDF(x float64) float64 {
	if p.poleIsRight {
		return 1 - math.Pow((p.right-x)/(p.right-p.left), p.power)
	}
	return math.Pow((x-p.left)/(p.right-p.left), p.power)
}

// powerQuantile inverts powerCDF. What would round to the pole, where the density
// is of no use, goes to the nearest float64 that is not subnormal.
func (p *panel) powerQuantile(share float64) float64 {
	const leastNormal = 0x1p-1022
	pole, rim := p.left, p.right
	if p.poleIsRight {
		pole, rim, share = rim, pole, 1-share
	}
	least := max(math.Abs(math.Nextafter(pole, rim)-pole), leastNormal)
	return pole + math.Copysign(max((p.right-p.left)*math.Pow(max(share, 0), 1/p.power), least), rim-pole)
}

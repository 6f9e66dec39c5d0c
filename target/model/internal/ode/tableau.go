package ode

// The pair of orders 5 and 4 of Tsitouras (Runge-Kutta pairs of order 5(4) satisfying
// only the first column simplifying assumption, 2011). Its last stage is at the step's
// result, and is the first stage of the next step.
const (
	stages = 7
	last   = stages - 1
	order  = 5
)

// A stageVector has a value for each stage.
type stageVector [stages]float64

// nodes are the times of the stages, as fractions of the step.
var nodes = stageVector{0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1}

// coupling[i][j] is the weight of stage j's slope in stage i's state.
var coupling = [stages]stageVector{
	{},
	{0.161},
	{-0.008480655492356989, 0.335480655492357},
	{2.8971530571054935, -6.359448489975075, 4.3622954328695815},
	{5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525},
	{5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383},
	{0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774},
}

// errorWeights give the difference between the results of the two orders.
var errorWeights = stageVector{
	-0.00178001105222577714, -0.0008164344596567469, 0.007880878010261995, -0.1447110071732629,
	0.5823571654525552, -0.45808210592918697, 1.0 / 66,
}

// interpolant holds each stage's coefficients of θ to θ⁴ in the dense output, of order 4.
var interpolant = [stages][4]float64{
	{1, -2.763706197274826, 2.9132554618219126, -1.0530884977290216},
	{0, 0.1317, -0.2234, 0.1017},
	{0, 3.9302962368947516, -5.941033872131505, 2.490627285651253},
	{0, -12.411077166933676, 30.33818863028232, -16.548102889244902},
	{0, 37.50931341651104, -88.1789048947664, 47.37952196281928},
	{0, -27.896526289197286, 65.09189467479366, -34.87065786149661},
	{0, 1.5, -4, 2.5},
}

// setDense sets w to the weights of the slopes at the fraction theta of a step of size h.
func (w *stageVector) setDense(theta, h float64) {
	for i := range w {
		c := &interpolant[i]
		w[i] = h * theta * (c[0] + theta*(c[1]+theta*(c[2]+theta*c[3])))
	}
}

// dependents[j][i-1] is coupling[i][j].
var dependents = func() (transposed [stages]stageVector) {
	for i := 1; i < stages; i++ {
		for j, w := range coupling[i] {
			transposed[j][i-1] = w
		}
	}
	return transposed
}()

// dotBeforeLast is quicker with its zeros than a loop is without them.
func (w *stageVector) dotBeforeLast(k *stageVector) float64 {
	return (w[0]*k[0] + w[1]*k[1] + w[2]*k[2]) + (w[3]*k[3] + w[4]*k[4] + w[5]*k[5])
}

func (w *stageVector) dot(k *stageVector) float64 { return w.dotBeforeLast(k) + w[last]*k[last] }

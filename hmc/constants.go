package hmc

// The constants of a transition.
const (
	defaultMaxDepth, greatestMaxDepth = 10, 30
	// The target acceptances of Hoffman and Gelman, and of Beskos and others.
	nutsAccept, hmcAccept = 0.8, 0.65
	// stepJitter varies a tuned step, so that it cannot resonate with the target.
	stepJitter = 0.1
	// maxEnergyError is the rise in energy at which a trajectory has diverged, as in Stan.
	maxEnergyError = 1000
	// maxLogWeight keeps the sum of a trajectory's weights finite.
	maxLogWeight = 500

	// A step whose energy error is above maxStepError is halved. At 2 that would cost a small
	// normal target a tenth of its efficiency, in steps that are not reversible.
	maxStepError = 3
	// So is one whose square, in units of the fastest oscillation, is above maxStiffness.
	// The leapfrog is unstable from 4 on, and the estimate of that frequency is a little low.
	maxStiffness = 3
	// maxHalvings follows a funnel's neck to a thousandth of the width that the step suits.
	maxHalvings = 10
	// An error that stays within this share of itself through so many halvings in a row
	// will not go away. A smooth density's does so by chance about once in a thousand.
	sameError, repeatsToGiveUp = 0.05, 2
)

// The constants of warm-up's schedule.
const (
	// defaultWarmup leaves 300 draws for the last fit. A Dense metric needs some for each dimension.
	defaultWarmup, denseWarmupPerDim = 500, 5
	// firstFit is about the fewest draws that give a scale. The probed metric of a small
	// target serves for longer, until the draws can determine a full matrix,
	// unless there are effects, whose funnels make every step costly until the first fit.
	firstFit, firstFitPerDim = 15, 1.5
	// The time from the start to the next fit grows by the first factor while fits are
	// cheap and the metric is changing, and by the second after so many steps.
	earlyGrowth, lateGrowth, earlySteps = 1.6, 2, 60
	// A fit after this share of the time to the last would leave that too few fresh draws.
	latestFitShare = 0.75
	// The last share of warm-up tunes the step alone.
	settlingShare = 0.2
	// In the first share the metric may be poor, and long trajectories would be wasted.
	exploringShare, exploringDepth = 0.3, 6
	// Before so many steps, trajectories say more of the start than of the target.
	transientSteps = 40

	// A metric that predicts fresh draws this well has a nearly normal target, whose step
	// is soon tuned.
	normalMisfit, normalSettling = 0.15, 60
	// One that does this well, with an autocorrelation time below easyTime, will gain
	// little from more draws.
	easyMisfit, easyTime, easySettling = 0.5, 3, 100
)

// The constants of the step's adaptor.
const (
	// The dampings of dual averaging, before and after the metric's last fit. The paper's
	// 0.05 swings so widely that the averaged step comes out too small.
	exploringDamping, settlingDamping = 0.15, 0.3
	// A step up to this factor above the averaged one is as good as the tuned step.
	typicalStep = 1.2
	// The search after a fit is rough, so it only keeps the step within these factors of its own.
	searchBelow, searchAbove = 0.25, 2
	// endless is a distance over which every proper density is taken to fall.
	endless = 1e100
	// An energy error above roughError hardly comes from a normal target at the tuned step.
	// Each multiplies the target's rate of rejection by rejectionShrink, up to the
	// acceptance where a smaller step stops paying.
	roughError, rejectionShrink, maxAccept = 10, 0.8, 0.98
)

// The constants of the metric's adaptor.
const (
	// The window holds at least so many draws, and otherwise so many numbers: in many
	// dimensions a few draws fit the diagonal. A Dense metric gets more for each dimension.
	leastWindow, windowNumbers, denseWindowPerDim = 40, 4_000_000, 4
	// A fit leaves out the oldest draws, which are nearest the start.
	recentShare = 0.8
	// Fewer new draws than this, from a chain that has hardly moved, are not fitted.
	leastFresh = 3
	// A full matrix needs so many more draws than dimensions.
	spareDraws = 5
	// Up to this dimension a full matrix is cheap to fit, and warm-up has draws enough.
	maxDenseDim = 64
	// Above it, one is fitted only to a target whose asymmetry shows it to be normal.
	normalAsymmetry = 0.02
	// A diagonal that explains this well needs no directions.
	negligibleMisfit = 0.01
	// A direction must change the variance by this factor to be worth its cost and noise.
	leastCorrection = 2
	// exactRidge only keeps the covariances invertible; noisyRidge also shrinks.
	exactRidge, noisyRidge = 1e-9, 0.2
	// With fewer draws than dimensions, directions are found in this share of them and
	// confirmed in the rest. That takes at least so many, and costs the cube of those used.
	findingShare, leastToConfirm, mostToFind = 0.7, 50, 60
	// maxReach limits a scale to this many standard deviations of the draws.
	maxReach = 100
	// Up to this dimension, the cost of a product with the metric is all in the calls.
	smallDim = 16
	// So many coordinates with a constant gradient are followed far out, at two gradients each.
	mostFlatChecked = 4
	// A kernel that was tuned before starts anew if it is this many times too far out.
	farOutFactor = 10
)

// The constants of the trajectory length's adaptor.
const (
	// leastToJudge is the fewest draws that give an autocorrelation.
	leastToJudge = 100
	// lengthMemory is the number of steps over which lengths are averaged.
	lengthMemory = 50
	// A coordinate's autocorrelation time is brought down to toleratedTime, by trajectories
	// at most so many times as long.
	toleratedTime, maxLengthening = 2, 3
)

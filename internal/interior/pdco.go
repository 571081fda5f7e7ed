package interior

import (
	"context"
	"math"
	"slices"
)

// pdco is Saunders's primal-dual method for the regularised problem
//
//	minimise cᵀx + φ(x) + ½‖D₁(x − x₀)‖² + ½‖r‖²  subject to  Ax + D₂r = b + D₂²y₀,
//
// with one Newton step for each μ. It starts with x₀ = 0 and y₀ = 0. The optimum
// of that problem is not quite the model's, so whenever the regularisation is the
// larger part of what is left, the centre (x₀, y₀) moves to the iterate.
type pdco struct {
	*solver
	centre, d, from *iterate
	target          []float64
	curvature       []float64 // φ'' + D₁²
	lastStep        float64

	linear              []float64 // c without φ'
	linearConstant      float64
	gradient, convexity []float64 // of φ, by column of the model
}

var (
	// d1 and d2 are the diagonals of D₁ and D₂.
	d1, d2 = 1e-7, 1e-5
	// leastSigma bounds the fall of μ in one step.
	leastSigma = 0.1
)

func newPDCO(s *solver) *pdco {
	p := &pdco{
		solver: s, centre: s.newIterate(), d: s.newIterate(), from: s.newIterate(),
		target: make([]float64, len(s.it.slack)), curvature: make([]float64, s.a.Cols),
	}
	fill(p.curvature, d1*d1)
	if s.opt.Convex != nil {
		p.linear, p.linearConstant = slices.Clone(s.c), s.constant
		p.gradient, p.convexity = make([]float64, s.model.A.Cols), make([]float64, s.model.A.Cols)
	}
	return p
}

func (p *pdco) patience() int { return 30 }

func (p *pdco) start(ctx context.Context) error {
	if err := p.leastSquaresStart(ctx); err != nil {
		return err
	}
	if p.opt.Convex != nil {
		p.startWithinBounds()
		p.linearise()
	}
	return nil
}

// linearise makes c and the constant those of the objective's tangent at x, so
// that the solver's residuals and gap are those of the convex problem.
func (p *pdco) linearise() {
	clear(p.gradient)
	clear(p.convexity)
	p.constant = p.linearConstant + p.opt.Convex(p.values(p.it.x), p.gradient, p.convexity)
	for k, v := range p.variables {
		if j := int(v.source); j < len(p.gradient) {
			slope := v.sign * p.gradient[j]
			p.c[k] = p.linear[k] + slope/p.dualUnit
			p.constant -= slope * p.it.x[k] * p.primalUnit
			p.curvature[k] = d1*d1 + max(p.convexity[j], 0)*p.primalUnit/p.dualUnit
		}
	}
}

// regularise turns the model's residuals into those of the regularised problem.
func (p *pdco) regularise() {
	for i, y := range p.it.y {
		p.rp[i] -= d2 * d2 * (y - p.centre.y[i])
	}
	for j, x := range p.it.x {
		p.rd[j] += d1 * d1 * (x - p.centre.x[j])
	}
}

func (p *pdco) step(ctx context.Context) error {
	it := p.it
	primal, dual := norm(p.rp), norm(p.rd)
	p.regularise()
	if norm(p.rp) < primal/2 || norm(p.rd) < dual/2 {
		p.centre.set(it)
		p.residuals()
	}
	if err := p.factor(ctx, p.curvature, d2*d2); err != nil {
		return err
	}
	// A short step shows a point off the path, which needs centring more than progress.
	goal := p.mu * max(leastSigma, (1-p.lastStep)*(1-p.lastStep)*0.7)
	for k, slack := range it.slack {
		p.target[k] = goal - slack*it.price[k]
	}
	p.solve(ctx, p.d, residual{p.rp, p.ru, p.rd}, p.target)
	p.adapt()
	primal, dual = p.stepLengths(p.d)
	if p.opt.Convex == nil {
		it.advance(p.d, primal, dual)
	} else {
		primal = p.backtrack(min(primal, dual), goal)
		dual = primal
	}
	p.now.PrimalStep, p.now.DualStep, p.lastStep = primal, dual, min(primal, dual)
	return ctx.Err()
}

// backtrack takes the longest of step, step/2, ... that lowers the residuals, and returns it.
func (p *pdco) backtrack(step, goal float64) float64 {
	const halvings, sufficient = 30, 1e-4
	before := p.merit(goal)
	p.from.set(p.it)
	for range halvings {
		p.it.set(p.from)
		p.it.advance(p.d, step, step)
		p.linearise()
		p.residuals()
		p.regularise()
		if p.merit(goal) <= (1-sufficient*step)*before {
			break
		}
		step /= 2
	}
	return step
}

// merit is the length of the residual of all the conditions for the central path at goal.
func (p *pdco) merit(goal float64) float64 {
	sum := dot(p.rp, p.rp) + dot(p.rd, p.rd)
	for k, slack := range p.it.slack {
		off := slack*p.it.price[k] - goal
		sum += off * off
	}
	return math.Sqrt(sum)
}

package tours

import "context"

// Until searches until the context's deadline. Without one it stops after an effort in proportion to the size.
func (s *Search) Until(ctx context.Context) {
	s.Kick(ctx, s.g.N/10, NoTarget)
	_, timed := ctx.Deadline()
	for size := 20; !s.done(ctx, NoTarget); size = min(300, 2*size) {
		s.Evolve(ctx, size, NoTarget)
		if !timed {
			return
		}
	}
}

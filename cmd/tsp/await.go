package main

import (
	"context"
	"fmt"
	"time"
)

// readingGrace is how long reading may go on after the context ends, so that a
// small file yields a result however short the time limit.
const readingGrace = 150 * time.Millisecond

// awaitInput runs read, but gives up on it soon after ctx ends, even if it is
// blocked on a pipe or a terminal.
func awaitInput[T any](ctx context.Context, name string, read func(context.Context) (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	reading, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	done := make(chan outcome, 1)
	go func() {
		value, err := read(reading)
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(readingGrace):
	}
	var none T
	if interrupted(ctx) {
		return none, codedError{fmt.Errorf("%s: interrupted while reading", name), exitNoSolution}
	}
	return none, codedError{fmt.Errorf("%s: the time ran out while reading; give a longer --time-limit", name), exitNoSolution}
}

package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoWindow is how long after an interrupt another counts as the same one.
// Wrappers such as timeout(1) signal both the process and its group.
const echoWindow = 250 * time.Millisecond

var errInterrupted = errors.New("interrupted")

// watchSignals returns a context that Ctrl-C or SIGTERM ends, so that the
// command can deliver its best so far. A second signal ends the process.
func watchSignals(con *console) context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	// A reader that goes away must not kill a solve that has files to write.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		first := time.Now()
		cancel(errInterrupted)
		for range signals {
			if time.Since(first) > echoWindow {
				con.discardDrafts()
				con.report(errors.New("tsp: interrupted twice; stopping at once"))
				os.Exit(int(exitInterrupted))
			}
		}
	}()
	return ctx
}

package main

import (
	"fmt"
	"os"
	"strconv"

	"github.com/nats-io/nats-server/v2/server"
)

// serveNATS is `natsd PORT FOLDER MAX-PAYLOAD`, which stands for an existing
// deployment. It prints its URL once it listens, on loopback. Port -1 is any.
func serveNATS() {
	port, _ := strconv.Atoi(os.Args[1])
	payload, _ := strconv.Atoi(os.Args[3])
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: port, JetStream: true, StoreDir: os.Args[2], MaxPayload: int32(payload)})
	if err != nil {
		panic(err)
	}
	s.Start()
	fmt.Fprintln(os.Stderr, "serving", "nats://"+s.Addr().String())
	s.WaitForShutdown()
}

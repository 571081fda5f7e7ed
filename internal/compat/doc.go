// Package compat tests what the public packages promise together: that they
// behave alike, and that imports point one way.
package compat

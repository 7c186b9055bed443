// Package reliability has the tests that try to break the guarantees in docs/reliability.md:
// crashes of the real program, failing disks, damaged files, lost connections and
// clients that misbehave. The model tests are in the package below it.
package reliability

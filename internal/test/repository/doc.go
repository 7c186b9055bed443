// Package repository has the tests of the repository as a whole: which package may import
// which, whether the docs are true, and whether it installs.
package repository

//go:build !amd64 || purego

package vec

import "unsafe"

const hasAssembly = false

func fastestPath() Path { return plain }

// These let their callers compile; active never leads to them.

const noAssembly = "vec: this build has no assembly"

func prefetch(unsafe.Pointer, int)                             { panic(noAssembly) }
func addAVX(_, _, _ *float64, _ int)                           { panic(noAssembly) }
func subAVX(_, _, _ *float64, _ int)                           { panic(noAssembly) }
func mulAVX(_, _, _ *float64, _ int)                           { panic(noAssembly) }
func divAVX(_, _, _ *float64, _ int)                           { panic(noAssembly) }
func mulAddAVX(_, _, _ *float64, _ int)                        { panic(noAssembly) }
func addScaledAVX(_, _, _ *float64, _ int, _ float64)          { panic(noAssembly) }
func affineAVX(_, _ *float64, _ int, _, _ float64)             { panic(noAssembly) }
func fillAVX(_ *float64, _ int, _ float64)                     { panic(noAssembly) }
func sumAVX(_ *float64, _ int) float64                         { panic(noAssembly) }
func dotAVX(_, _ *float64, _ int) float64                      { panic(noAssembly) }
func kickDriftAVX(_, _, _, _, _, _ *float64, _ int, _ float64) { panic(noAssembly) }
func kickAVX(_, _, _, _ *float64, _ int, _ float64) float64    { panic(noAssembly) }
func addScaledNormAVX(_, _ *float64, _ int, _ float64) float64 { panic(noAssembly) }
func sumDotsAVX(_, _, _, _, _ *float64, _ int) (_, _ float64)  { panic(noAssembly) }
func expAVX2(_, _ *float64, _ int)                             { panic(noAssembly) }
func expAVX512(_, _ *float64, _ int)                           { panic(noAssembly) }
func logAVX2(_, _ *float64, _ int)                             { panic(noAssembly) }
func logAVX512(_, _ *float64, _ int)                           { panic(noAssembly) }
func log1pAVX2(_, _ *float64, _ int)                           { panic(noAssembly) }
func log1pAVX512(_, _ *float64, _ int)                         { panic(noAssembly) }
func logisticAVX2(_, _ *float64, _ int)                        { panic(noAssembly) }
func logisticAVX512(_, _ *float64, _ int)                      { panic(noAssembly) }
func logAddExpAVX2(_, _, _, _ *float64, _ int)                 { panic(noAssembly) }
func logAddExpAVX512(_, _, _, _ *float64, _ int)               { panic(noAssembly) }
func splitProductAVX2(_ *float64, _ int) (_, _ float64)        { panic(noAssembly) }
func splitProductAVX512(_ *float64, _ int) (_, _ float64)      { panic(noAssembly) }
func bernoulliAVX2(_, _, _ *float64, _ int) (_, _ float64)     { panic(noAssembly) }
func bernoulliAVX512(_, _, _ *float64, _ int) (_, _ float64)   { panic(noAssembly) }
func matVecAVX(_, _, _ *float64, _, _ int, _ bool)             { panic(noAssembly) }
func matTVecAVX(_, _, _ *float64, _, _, _ int, _ bool)         { panic(noAssembly) }

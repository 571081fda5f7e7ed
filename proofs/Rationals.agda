-- The rationals, the exact bound for rational points, and the facts about signs
-- that Interior needs. The operations are the library's. They are sealed only
-- because Agda takes minutes when it unfolds their greatest common divisors.
{-# OPTIONS --safe #-}
module Rationals where

open import Algebra using (CommutativeRing; IsCommutativeRing)
open import Algebra.Solver.Ring.AlmostCommutativeRing using (_-Raw-AlmostCommutative⟶_; fromCommutativeRing)
open import Data.Integer using (+[1+_])
open import Data.Maybe using (decToMaybe)
open import Data.Rational as ℚ public using (ℚ; 0ℚ; 1ℚ; _≤_; _<_)
import Data.Rational.Properties as ℚ
open import Relation.Binary.PropositionalEquality

infixl 6 _+_ _-_
infixl 7 _*_
infix  8 -_

abstract
  _+_ _*_ : ℚ → ℚ → ℚ
  _+_ = ℚ._+_
  _*_ = ℚ._*_

  -_ : ℚ → ℚ
  -_ = ℚ.-_

  isRing : IsCommutativeRing _≡_ _+_ _*_ -_ 0ℚ 1ℚ
  isRing = ℚ.+-*-isCommutativeRing

  +-same : ∀ a b → a ℚ.+ b ≡ a + b
  +-same _ _ = refl

  *-same : ∀ a b → a ℚ.* b ≡ a * b
  *-same _ _ = refl

  neg-same : ∀ a → ℚ.- a ≡ - a
  neg-same _ = refl

  +-mono-≤ : ∀ {a b c d} → a ≤ b → c ≤ d → a + c ≤ b + d
  +-mono-≤ = ℚ.+-mono-≤

  +-mono-<-≤ : ∀ {a b c d} → a < b → c ≤ d → a + c < b + d
  +-mono-<-≤ = ℚ.+-mono-<-≤

  *-mono-≤ : ∀ {k a b} → 0ℚ ≤ k → a ≤ b → k * a ≤ k * b
  *-mono-≤ {k} 0≤k = ℚ.*-monoˡ-≤-nonNeg k (ℚ.nonNegative 0≤k)

  *-anti-≤ : ∀ {k a b} → k ≤ 0ℚ → a ≤ b → k * b ≤ k * a
  *-anti-≤ {k} k≤0 = ℚ.*-monoˡ-≤-nonPos k (ℚ.nonPositive k≤0)

  *-mono-< : ∀ {k a b} → 0ℚ < k → a < b → k * a < k * b
  *-mono-< {k} 0<k = ℚ.*-monoʳ-<-pos k (ℚ.positive 0<k)

_-_ : ℚ → ℚ → ℚ
a - b = a + - b

private
  ring : CommutativeRing _ _
  ring = record { isCommutativeRing = isRing }

  constants : ℚ.+-*-rawRing -Raw-AlmostCommutative⟶ fromCommutativeRing ring
  constants = record
    { ⟦_⟧ = λ a → a ; +-homo = +-same ; *-homo = *-same ; -‿homo = neg-same ; 0-homo = refl ; 1-homo = refl }

open CommutativeRing ring public using (+-identityʳ; *-identityʳ; zeroˡ; zeroʳ; -‿inverseʳ)
open import Algebra.Solver.Ring ℚ.+-*-rawRing (fromCommutativeRing ring) constants (λ a b → decToMaybe (a ℚ.≟ b))
  public using (solve; _:=_; _:+_; _:-_; _:*_; con)
open import Bound isRing ℚ.≤-isTotalOrder +-mono-≤ *-mono-≤ *-anti-≤ ℚ._⊓_ ℚ.p⊓q≤p ℚ.p⊓q≤q public

+-positive : ∀ {a b} → 0ℚ < a → 0ℚ ≤ b → 0ℚ < a + b
+-positive {a} {b} 0<a 0≤b = subst (_< a + b) (+-identityʳ 0ℚ) (+-mono-<-≤ 0<a 0≤b)

+-nonNegative : ∀ {a b} → 0ℚ ≤ a → 0ℚ ≤ b → 0ℚ ≤ a + b
+-nonNegative {a} {b} 0≤a 0≤b = subst (_≤ a + b) (+-identityʳ 0ℚ) (+-mono-≤ 0≤a 0≤b)

*-positive : ∀ {a b} → 0ℚ < a → 0ℚ < b → 0ℚ < a * b
*-positive {a} {b} 0<a 0<b = subst (_< a * b) (zeroʳ a) (*-mono-< 0<a 0<b)

*-nonNegative : ∀ {a b} → 0ℚ ≤ a → 0ℚ ≤ b → 0ℚ ≤ a * b
*-nonNegative {a} {b} 0≤a 0≤b = subst (_≤ a * b) (zeroʳ a) (*-mono-≤ 0≤a 0≤b)

record Reciprocal (a : ℚ) : Set where
  field
    inverse   : ℚ
    cancels   : a * inverse ≡ 1ℚ
    0<inverse : 0ℚ < inverse

abstract
  reciprocal : ∀ {a} → 0ℚ < a → Reciprocal a
  reciprocal {a} 0<a = ofPositive a (ℚ.positive 0<a)
    where
    ofPositive : ∀ a → ℚ.Positive a → Reciprocal a
    ofPositive a@(ℚ.mkℚ +[1+ _ ] _ _) _ =
      record { inverse = ℚ.1/ a ; cancels = ℚ.*-inverseʳ a ; 0<inverse = ℚ.positive⁻¹ _ }

-- The exact bound in integers, how it is rounded up, and small facts about truth values and parity.
{-# OPTIONS --safe #-}
module Integers where

open import Data.Bool using (Bool; true; false; T; _∧_)
open import Data.Integer
open import Data.Integer.Properties
open import Data.Integer.Solver using (module +-*-Solver)
open import Data.List using (List; []; _∷_)
open import Data.List.Membership.Propositional using (_∈_)
open import Data.List.Relation.Unary.Any using (here; there)
open import Data.Nat as ℕ using (ℕ; z≤n)
open import Data.Product using (∃; _×_; _,_)
open import Relation.Binary.PropositionalEquality

private
  *-mono : ∀ {k a b} → 0ℤ ≤ k → a ≤ b → k * a ≤ k * b
  *-mono {+ k} _ = *-monoˡ-≤-nonNeg k

  *-anti : ∀ {k a b} → k ≤ 0ℤ → a ≤ b → k * b ≤ k * a
  *-anti {k} k≤0 = *-monoˡ-≤-nonPos k (nonPositive k≤0)

open import Bound +-*-isCommutativeRing ≤-isTotalOrder +-mono-≤ *-mono *-anti _⊓_ i⊓j≤i i⊓j≤j public
open +-*-Solver using (solve; _:=_; _:+_; _:-_; _:*_; con)
open ≤-Reasoning

-- If B is a bound in units of 1/scale and B > (value − 1)·scale, an integer cost is at least value.
roundUp : ∀ scale {value B cost} → + scale * pred value < B → B ≤ + scale * cost → value ≤ cost
roundUp scale {value} above below = subst (_≤ _) (suc-pred value)
  (i<j⇒suc[i]≤j (*-cancelˡ-<-nonNeg scale {pred value} (<-≤-trans above below)))

module _ {Column : Set} (columns : List Column) where
  open Program columns

  ·-scale : ∀ k c x → (λ j → k * c j) · x ≡ k * (c · x)
  ·-scale k c x = trans (∑-cong columns λ j → *-assoc k (c j) (x j)) (∑-*ˡ columns k _)

  -- Duals in fixed point, rounded up for an integer point.
  roundedBound : ∀ scale value c l u ys x → (∀ j → l j ≤ x j × x j ≤ u j) → x Meets ys →
    + scale * pred value < bound (λ j → + scale * c j) l u ys → value ≤ c · x
  roundedBound scale value c l u ys x inBox meets above = roundUp scale above
    (≤-trans (exactBound (λ j → + scale * c j) l u ys x inBox meets) (≤-reflexive (·-scale (+ scale) c x)))

-- A sum of lower bounds stays one if a term is replaced by the true one.
∑-mono-but : ∀ {A : Set} {a as} {f g : A → ℤ} → (∀ a → f a ≤ g a) → a ∈ as → ∑ as f + (g a - f a) ≤ ∑ as g
∑-mono-but {a = a} {_ ∷ as} {f} {g} below (here refl) = begin
  f a + ∑ as f + (g a - f a) ≡⟨ cancel (f a) (∑ as f) (g a) ⟩
  g a + ∑ as f               ≤⟨ +-monoʳ-≤ (g a) (∑-mono as below) ⟩
  g a + ∑ as g               ∎
  where
  cancel : ∀ a b c → a + b + (c - a) ≡ c + b
  cancel = solve 3 (λ a b c → a :+ b :+ (c :- a) := c :+ b) refl
∑-mono-but {as = b ∷ _} {f} below (there member) =
  ≤-trans (≤-reflexive (+-assoc (f b) _ _)) (+-mono-≤ (below b) (∑-mono-but below member))

term≤∑ : ∀ {A : Set} {a as} {f : A → ℤ} → (∀ a → 0ℤ ≤ f a) → a ∈ as → f a ≤ ∑ as f
term≤∑ {a = a} {as} {f} positive member = begin
  f a                           ≡˘⟨ trans (+-identityˡ _) (+-identityʳ (f a)) ⟩
  0ℤ + (f a - 0ℤ)               ≡˘⟨ cong (_+ (f a - 0ℤ)) (∑-zero as) ⟩
  ∑ as (λ _ → 0ℤ) + (f a - 0ℤ)  ≤⟨ ∑-mono-but positive member ⟩
  ∑ as f                        ∎

⟦_⟧ : Bool → ℤ
⟦ true  ⟧ = 1ℤ
⟦ false ⟧ = 0ℤ

⟦⟧-nonNegative : ∀ b → 0ℤ ≤ ⟦ b ⟧
⟦⟧-nonNegative true  = +≤+ z≤n
⟦⟧-nonNegative false = +≤+ z≤n

both : ∀ a {b} → T (a ∧ b) → T a × T b
both true t = _ , t

Even : ℤ → Set
Even z = ∃ λ k → z ≡ + 2 * k

-- An even number above 2m is at least 2(m + 1).
nextEven : ∀ {z} m → Even z → + 2 * m < z → + 2 * suc m ≤ z
nextEven m (k , refl) above = *-monoˡ-≤-nonNeg 2 (i<j⇒suc[i]≤j (*-cancelˡ-<-nonNeg 2 {m} {k} above))

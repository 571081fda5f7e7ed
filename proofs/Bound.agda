-- The exact bound that any duals with the right signs give, in any ordered
-- commutative ring. Integers and Rationals are the two instances.
{-# OPTIONS --safe #-}
open import Algebra using (Op₁; Op₂; IsCommutativeRing)
open import Data.Sum using (_⊎_; inj₁; inj₂)
open import Relation.Binary using (IsTotalOrder; Poset)
open import Relation.Binary.PropositionalEquality

module Bound {R : Set} {plus times : Op₂ R} {minus : Op₁ R} {0# 1# : R} {_≤_ : R → R → Set}
  (isRing : IsCommutativeRing _≡_ plus times minus 0# 1#)
  (isOrder : IsTotalOrder _≡_ _≤_)
  (+-mono : ∀ {a b c d} → a ≤ b → c ≤ d → plus a c ≤ plus b d)
  (*-mono : ∀ {k a b} → 0# ≤ k → a ≤ b → times k a ≤ times k b)
  (*-anti : ∀ {k a b} → k ≤ 0# → a ≤ b → times k b ≤ times k a)
  (min : Op₂ R) (min≤ˡ : ∀ a b → min a b ≤ a) (min≤ʳ : ∀ a b → min a b ≤ b) where

open import Algebra using (CommutativeRing)
open import Data.List using (List; []; _∷_)
open import Data.List.Relation.Unary.All as All using (All; []; _∷_)
open import Data.Product using (_×_; _,_)
open import Data.Unit using (⊤)
open import Sum isRing public

private
  ring : CommutativeRing _ _
  ring = record { isCommutativeRing = isRing }

  poset : Poset _ _ _
  poset = record { isPartialOrder = IsTotalOrder.isPartialOrder isOrder }

open CommutativeRing ring using (_+_; _*_; -_; _-_; +-assoc; +-comm; -‿inverseˡ; +-identityʳ; distribʳ)
open IsTotalOrder isOrder using (total) renaming (refl to ≤-refl; trans to ≤-trans)
open import Relation.Binary.Reasoning.PartialOrder poset

∑-mono-on : ∀ {A : Set} {as} {f g : A → R} → All (λ a → f a ≤ g a) as → ∑ as f ≤ ∑ as g
∑-mono-on []       = ≤-refl
∑-mono-on (p ∷ ps) = +-mono p (∑-mono-on ps)

∑-mono : ∀ {A : Set} as {f g : A → R} → (∀ a → f a ≤ g a) → ∑ as f ≤ ∑ as g
∑-mono as below = ∑-mono-on (All.universal below as)

data Sense : Set where
  atLeast atMost exactly : Sense

RightSign : Sense → R → Set
RightSign atLeast y = 0# ≤ y
RightSign atMost  y = y ≤ 0#
RightSign exactly y = ⊤

module Program {Column : Set} (columns : List Column) where

  Vector : Set
  Vector = Column → R

  infix 8 _·_
  _·_ : Vector → Vector → R
  a · x = ∑ columns λ j → a j * x j

  record Row : Set where
    constructor row
    field
      coefficients : Vector
      sense        : Sense
      rightSide    : R

  _Satisfies_ : Vector → Row → Set
  x Satisfies row a atLeast b = b ≤ (a · x)
  x Satisfies row a atMost  b = (a · x) ≤ b
  x Satisfies row a exactly b = a · x ≡ b

  -- Rows, each with its dual.
  Duals : Set
  Duals = List (Row × R)

  -- The point satisfies each row, and each dual has the right sign.
  _Meets_ : Vector → Duals → Set
  x Meets ys = All (λ (ρ , y) → x Satisfies ρ × RightSign (Row.sense ρ) y) ys

  -- bᵀy
  dualValue : Duals → R
  dualValue ys = ∑ ys λ (ρ , y) → y * Row.rightSide ρ

  -- r = c − Aᵀy
  reducedCost : Vector → Duals → Vector
  reducedCost c ys j = c j - ∑ ys λ (ρ , y) → y * Row.coefficients ρ j

  weakDuality : ∀ c ys x → x Meets ys → (dualValue ys + reducedCost c ys · x) ≤ (c · x)
  weakDuality c ys x meets = begin
    dualValue ys + r · x                                    ≤⟨ +-mono (∑-mono-on (All.map (λ {p} → one {p}) meets)) ≤-refl ⟩
    ∑ ys (λ (ρ , y) → y * (Row.coefficients ρ · x)) + r · x ≡˘⟨ cong (_+ r · x) (∑-transpose ys columns _ _ x) ⟩
    Aᵀy · x + r · x                                         ≡˘⟨ ∑-+ columns _ _ ⟩
    ∑ columns (λ j → Aᵀy j * x j + r j * x j)               ≡⟨ ∑-cong columns (λ j → restore (Aᵀy j) (c j) (x j)) ⟩
    c · x                                                   ∎
    where
    r Aᵀy : Vector
    r = reducedCost c ys
    Aᵀy j = ∑ ys λ (ρ , y) → y * Row.coefficients ρ j

    one : ∀ {(ρ , y) : Row × R} → x Satisfies ρ × RightSign (Row.sense ρ) y →
      (y * Row.rightSide ρ) ≤ (y * (Row.coefficients ρ · x))
    one {row _ atLeast _ , _} (holds , sign) = *-mono sign holds
    one {row _ atMost  _ , _} (holds , sign) = *-anti sign holds
    one {row _ exactly _ , _} (refl  , _)    = ≤-refl

    restore : ∀ a b k → a * k + (b - a) * k ≡ b * k
    restore a b k = trans (sym (distribʳ k a _)) (cong (_* k) (begin-equality
      a + (b - a)   ≡⟨ trans (+-comm a _) (+-assoc b _ a) ⟩
      b + (- a + a) ≡⟨ trans (cong (b +_) (-‿inverseˡ a)) (+-identityʳ b) ⟩
      b             ∎))

  -- bᵀy + Σ min(l·r, u·r)
  bound : (c l u : Vector) → Duals → R
  bound c l u ys = dualValue ys + ∑ columns λ j → let r = reducedCost c ys j in min (r * l j) (r * u j)

  exactBound : ∀ c l u ys x → (∀ j → l j ≤ x j × x j ≤ u j) → x Meets ys → bound c l u ys ≤ (c · x)
  exactBound c l u ys x inBox meets =
    ≤-trans (+-mono ≤-refl (∑-mono columns λ j → least _ (inBox j))) (weakDuality c ys x meets)
    where
    least : ∀ r {l x u} → l ≤ x × x ≤ u → min (r * l) (r * u) ≤ (r * x)
    least r (l≤x , x≤u) with total 0# r
    ... | inj₁ 0≤r = ≤-trans (min≤ˡ _ _) (*-mono 0≤r l≤x)
    ... | inj₂ r≤0 = ≤-trans (min≤ʳ _ _) (*-anti r≤0 x≤u)

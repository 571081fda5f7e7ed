-- Tours, and why each is a 0/1 point that satisfies the degree equations and
-- the subtour inequalities.
{-# OPTIONS --safe #-}
open import Data.Nat as ℕ using (ℕ; zero; suc)

module Tour (k : ℕ) where

n : ℕ
n = 3 ℕ.+ k

open import Cuts n
open import Data.Bool using (Bool; true; false; T; _∧_; _∨_; _xor_; not)
open import Data.Empty using (⊥; ⊥-elim)
open import Data.Fin as Fin using (_≟_; _<?_; #_)
import Data.Fin.Properties as Fin
open import Data.Integer using (ℤ; +_; 0ℤ; 1ℤ; _+_; _*_; _≤_)
open import Data.Integer.Properties hiding (_≟_; _<?_)
open import Data.List using (any)
open import Data.List.Membership.Propositional.Properties using (∈-allFin)
open import Data.List.Relation.Unary.Any using (satisfied)
open import Data.List.Relation.Unary.Any.Properties using (any⁻)
open import Data.Nat.GeneralisedArithmetic using (fold)
open import Data.Product using (∃; _,_; proj₁; proj₂)
open import Data.Sum using (_⊎_; inj₁; inj₂)
open import Function using (_∘_; case_of_)
open import Graph n
open import Integers
open import Relation.Binary using (tri<; tri≈; tri>)
open import Relation.Binary.PropositionalEquality
open import Relation.Nullary using (does; yes; no)
open import Relation.Nullary.Decidable using (dec-true; dec-false)

open ≤-Reasoning

-- A permutation of the cities with a single cycle.
record Tour : Set where
  field
    next previous : City → City
    next∘previous : ∀ v → next (previous v) ≡ v
    previous∘next : ∀ v → previous (next v) ≡ v
    reaches       : ∀ u v → ∃ λ steps → fold u next steps ≡ v

Symmetric : Vector → Set
Symmetric a = ∀ u v → a (u , v) ≡ a (v , u)

module _ (tour : Tour) where
  open Tour tour

  length : Vector → ℤ
  length a = ∑ cities λ u → a (u , next u)

  -- The tour as a 0/1 point.
  uses : Edge → Bool
  uses (u , v) = does (u <? v) ∧ ((next u is v) ∨ (next v is u))

  private
    -- With three cities or more, a tour never turns straight back.
    noReturn : ∀ u → next (next u) ≢ u
    noReturn u back = pigeonhole (among (# 0)) (among (# 1)) (among (# 2))
      where
      Pair : City → Set
      Pair v = v ≡ u ⊎ v ≡ next u

      stays : ∀ steps → Pair (fold u next steps)
      stays zero = inj₁ refl
      stays (suc steps) with stays steps
      ... | inj₁ p = inj₂ (cong next p)
      ... | inj₂ p = inj₁ (trans (cong next p) back)

      among : ∀ v → Pair v
      among v = subst Pair (proj₂ (reaches u v)) (stays (proj₁ (reaches u v)))

      pigeonhole : Pair (# 0) → Pair (# 1) → Pair (# 2) → ⊥
      pigeonhole (inj₁ p) (inj₁ q) _        = case trans p (sym q) of λ ()
      pigeonhole (inj₂ p) (inj₂ q) _        = case trans p (sym q) of λ ()
      pigeonhole (inj₁ p) _        (inj₁ q) = case trans p (sym q) of λ ()
      pigeonhole (inj₂ p) _        (inj₂ q) = case trans p (sym q) of λ ()
      pigeonhole _        (inj₁ p) (inj₁ q) = case trans p (sym q) of λ ()
      pigeonhole _        (inj₂ p) (inj₂ q) = case trans p (sym q) of λ ()

    ascending : City → City → ℤ
    ascending u v = ⟦ does (u <? v) ⟧

    oneWay : ∀ u → ascending u (next u) + ascending (next u) u ≡ 1ℤ
    oneWay u with Fin.<-cmp u (next u)
    ... | tri< p _ q = cong₂ (λ a b → ⟦ a ⟧ + ⟦ b ⟧) (dec-true (u <? next u) p) (dec-false (next u <? u) q)
    ... | tri> p _ q = cong₂ (λ a b → ⟦ a ⟧ + ⟦ b ⟧) (dec-false (u <? next u) p) (dec-true (next u <? u) q)
    ... | tri≈ _ p _ = ⊥-elim (noReturn u (sym (trans p (cong next p))))

    byLegs : ∀ z u v → z * ⟦ uses (u , v) ⟧ ≡ ⟦ next u is v ⟧ * (z * ascending u v) + ⟦ next v is u ⟧ * (z * ascending u v)
    byLegs z u v with does (u <? v) | next u ≟ v | next v ≟ u
    ... | _     | yes p | yes q = ⊥-elim (noReturn u (trans (cong next p) q))
    ... | true  | yes _ | no _  = sym (trans (+-identityʳ _) (*-identityˡ _))
    ... | false | yes _ | no _  = sym (trans (+-identityʳ _) (*-identityˡ _))
    ... | true  | no _  | yes _ = sym (trans (+-identityˡ _) (*-identityˡ _))
    ... | false | no _  | yes _ = sym (trans (+-identityˡ _) (*-identityˡ _))
    ... | true  | no _  | no _  = *-zeroʳ z
    ... | false | no _  | no _  = *-zeroʳ z

  -- A sum over the edges of the point is a sum along the tour.
  alongTour : ∀ a → Symmetric a → a · (⟦_⟧ ∘ uses) ≡ length a
  alongTour a symmetric = begin-equality
    a · (⟦_⟧ ∘ uses)
      ≡⟨ ∑-pairs cities cities (λ e → a e * ⟦ uses e ⟧) ⟩
    ∑ cities (λ u → ∑ cities λ v → a (u , v) * ⟦ uses (u , v) ⟧)
      ≡⟨ ∑-cong cities (λ u → trans (∑-cong cities λ v → byLegs (a (u , v)) u v) (∑-+ cities (out u) (back u))) ⟩
    ∑ cities (λ u → ∑ cities (out u) + ∑ cities (back u))
      ≡⟨ ∑-+ cities (λ u → ∑ cities (out u)) (λ u → ∑ cities (back u)) ⟩
    ∑ cities (λ u → ∑ cities (out u)) + ∑ cities (λ u → ∑ cities (back u))
      ≡⟨ cong₂ _+_ (∑-cong cities λ u → ∑-pick (next u) (f u))
                   (trans (∑-swap cities cities back) (∑-cong cities λ v → ∑-pick (next v) λ u → f u v)) ⟩
    ∑ cities (λ u → f u (next u)) + ∑ cities (λ u → f (next u) u)
      ≡˘⟨ ∑-+ cities (λ u → f u (next u)) (λ u → f (next u) u) ⟩
    ∑ cities (λ u → f u (next u) + f (next u) u)
      ≡⟨ ∑-cong cities leg ⟩
    length a ∎
    where
    f out back : City → City → ℤ
    f u v    = a (u , v) * ascending u v
    out u v  = ⟦ next u is v ⟧ * f u v
    back u v = ⟦ next v is u ⟧ * f u v

    leg : ∀ u → f u (next u) + f (next u) u ≡ a (u , next u)
    leg u rewrite symmetric (next u) u = let z = a (u , next u) in
      trans (sym (*-distribˡ-+ z (ascending u (next u)) (ascending (next u) u))) (trans (cong (z *_) (oneWay u)) (*-identityʳ z))

  degreesHold : ∀ w → degree w · (⟦_⟧ ∘ uses) ≡ + 2
  degreesHold w = begin-equality
    degree w · (⟦_⟧ ∘ uses) ≡⟨ alongTour (degree w) (λ u v → +-comm ⟦ u is w ⟧ ⟦ v is w ⟧) ⟩
    length (degree w)       ≡⟨ ∑-+ cities (λ u → ⟦ u is w ⟧) (λ u → ⟦ next u is w ⟧) ⟩
    _                       ≡⟨ cong₂ _+_ (once (λ u → u) w refl sym) (once next (previous w) (next∘previous w) unique) ⟩
    + 2                     ∎
    where
    unique : ∀ {u} → next u ≡ w → previous w ≡ u
    unique {u} p = trans (cong previous (sym p)) (previous∘next u)

    once : ∀ (g : City → City) v → g v ≡ w → (∀ {u} → g u ≡ w → v ≡ u) → ∑ cities (λ u → ⟦ g u is w ⟧) ≡ 1ℤ
    once g v hits only = trans (∑-cong cities same) (∑-pick v λ _ → 1ℤ)
      where
      same : ∀ u → ⟦ g u is w ⟧ ≡ ⟦ v is u ⟧ * 1ℤ
      same u with g u ≟ w | v ≟ u
      ... | yes _ | yes _    = refl
      ... | no _  | no _     = refl
      ... | yes p | no q     = ⊥-elim (q (only p))
      ... | no p  | yes refl = ⊥-elim (p hits)

  open Degrees uses degreesHold public using (even)

  -- On its way from a city of S to one outside, a tour crosses δ(S), and so by parity twice.
  subtoursHold : ∀ S → T (proper S) → + 2 ≤ δ S · (⟦_⟧ ∘ uses)
  subtoursHold S ok = nextEven 0ℤ (even S) (suc[i]≤j⇒i<j (begin
    1ℤ                     ≡˘⟨ proj₂ leaving ⟩
    δ S (w , next w)       ≤⟨ term≤∑ (λ u → ⟦⟧-nonNegative (crosses S (u , next u))) (∈-allFin w) ⟩
    length (δ S)           ≡˘⟨ alongTour (δ S) (λ u v → cong ⟦_⟧ (commutes (S u) (S v))) ⟩
    δ S · (⟦_⟧ ∘ uses)     ∎))
    where
    inside  = satisfied (any⁻ S cities (proj₁ (both (any S cities) ok)))
    outside = satisfied (any⁻ (not ∘ S) cities (proj₂ (both (any S cities) ok)))
    start   = proj₁ inside
    way     = reaches start (proj₁ outside)

    Leaving : Set
    Leaving = ∃ λ w → δ S (w , next w) ≡ 1ℤ

    leave : ∀ steps → T (not (S (fold start next steps))) → Leaving
    leave zero out = ⊥-elim (clash (S start) (proj₂ inside) out)
      where
      clash : ∀ b → T b → T (not b) → ⊥
      clash true _ ()
    leave (suc steps) out with S (fold start next steps) in here | leave steps
    ... | false | earlier = earlier _
    ... | true  | _       = fold start next steps , crossing here out
      where
      crossing : ∀ {a b} → a ≡ true → T (not b) → ⟦ a xor b ⟧ ≡ 1ℤ
      crossing {b = false} refl _ = refl

    leaving = leave (proj₁ way) (subst (T ∘ not ∘ S) (sym (proj₂ way)) (proj₂ outside))
    w       = proj₁ leaving

    commutes : ∀ a b → a xor b ≡ b xor a
    commutes true  true  = refl
    commutes true  false = refl
    commutes false true  = refl
    commutes false false = refl

  -- Every tour satisfies every valid row: subtours, blossoms, combs, domino-parity cuts and stars.
  rowsHold : ∀ ρ → T (valid ρ) → (⟦_⟧ ∘ uses) Satisfies rowOf ρ
  rowsHold = validRowsHold uses degreesHold subtoursHold

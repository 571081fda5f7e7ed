-- The notation of the certificates that the Go tests export. Cities are numbers from 0.
{-# OPTIONS --safe #-}
open import Data.Nat using (ℕ; _≡ᵇ_)

module Notation (k : ℕ) where

open import Data.Bool public using (Bool; true; false)
open import Data.Integer public using (+_; -[1+_])
open import Data.List public using ([]; _∷_)
open import Data.Product public using (_,_)
open import Relation.Binary.PropositionalEquality public using (_≡_; refl)

open import Certificate k public
open import Tour k using (n)
open import Cuts n public using (Reason; city; subtour; comb; domino; star)
open import Graph n using (City; Edge; Subset)

open import Data.Fin using (Fin; zero; suc)
open import Data.Integer using (ℤ; 0ℤ)
open import Data.List using (List)
open import Data.Nat.DivMod using (_mod_; _/_; _%_)

private
  at : ∀ {A : Set} {m} → A → List A → Fin m → A
  at default []       _       = default
  at _       (a ∷ _)  zero    = a
  at default (_ ∷ as) (suc i) = at default as i

  bit : ∀ {m} → ℕ → Fin m → Bool
  bit mask zero    = mask % 2 ≡ᵇ 1
  bit mask (suc i) = bit (mask / 2) i

# : ℕ → City
# v = v mod n

-- City v is in the set if bit v of the mask is 1.
set : ℕ → Subset
set = bit

-- Each list has an entry for each city: its costs, and masks of its fixed and present edges.
problem : List (List ℤ) → (fixed present : List ℕ) → Problem
problem costs fixed present = record
  { cost    = λ (u , v) → at 0ℤ (at [] costs u) v
  ; fixed   = λ (u , v) → set (at 0 fixed u) v
  ; present = λ (u , v) → set (at 0 present u) v
  }

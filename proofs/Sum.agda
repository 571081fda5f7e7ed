-- Finite sums in a commutative ring. A vector of any dimension is a function on
-- the members of a list.
{-# OPTIONS --safe #-}
open import Algebra using (Op₁; Op₂; IsCommutativeRing)
open import Relation.Binary.PropositionalEquality

module Sum {R : Set} {plus times : Op₂ R} {minus : Op₁ R} {0# 1# : R}
  (isRing : IsCommutativeRing _≡_ plus times minus 0# 1#) where

open import Algebra using (CommutativeRing)
open import Data.List using (List; []; _∷_; _++_; map; cartesianProduct)
open import Data.Product using (_×_; _,_)

private
  ring : CommutativeRing _ _
  ring = record { isCommutativeRing = isRing }

  variable A B : Set

open CommutativeRing ring using
  (_+_; _*_; -_; _-_; +-identityˡ; +-assoc; *-assoc; *-comm; distribˡ; zeroʳ; +-comm)
open import Algebra.Properties.Ring (CommutativeRing.ring ring) using (-‿+-comm; -0#≈0#)
open ≡-Reasoning

private
  interchange : ∀ a b c d → (a + b) + (c + d) ≡ (a + c) + (b + d)
  interchange a b c d = begin
    (a + b) + (c + d) ≡⟨ trans (+-assoc a b _) (cong (a +_) (sym (+-assoc b c d))) ⟩
    a + (b + c + d)   ≡⟨ cong (λ z → a + (z + d)) (+-comm b c) ⟩
    a + (c + b + d)   ≡⟨ trans (cong (a +_) (+-assoc c b d)) (sym (+-assoc a c _)) ⟩
    (a + c) + (b + d) ∎

∑ : List A → (A → R) → R
∑ []       f = 0#
∑ (a ∷ as) f = f a + ∑ as f

∑-cong : ∀ as {f g : A → R} → (∀ a → f a ≡ g a) → ∑ as f ≡ ∑ as g
∑-cong []       same = refl
∑-cong (a ∷ as) same = cong₂ _+_ (same a) (∑-cong as same)

∑-zero : (as : List A) → ∑ as (λ _ → 0#) ≡ 0#
∑-zero []       = refl
∑-zero (_ ∷ as) = trans (+-identityˡ _) (∑-zero as)

∑-+ : ∀ as (f g : A → R) → ∑ as (λ a → f a + g a) ≡ ∑ as f + ∑ as g
∑-+ []       f g = sym (+-identityˡ 0#)
∑-+ (a ∷ as) f g = trans (cong (f a + g a +_) (∑-+ as f g)) (interchange _ _ _ _)

∑-neg : ∀ as (f : A → R) → ∑ as (λ a → - f a) ≡ - ∑ as f
∑-neg []       f = sym -0#≈0#
∑-neg (a ∷ as) f = trans (cong (- f a +_) (∑-neg as f)) (-‿+-comm _ _)

∑-minus : ∀ as (f g : A → R) → ∑ as (λ a → f a - g a) ≡ ∑ as f - ∑ as g
∑-minus as f g = trans (∑-+ as f _) (cong (∑ as f +_) (∑-neg as g))

∑-*ˡ : ∀ as k (f : A → R) → ∑ as (λ a → k * f a) ≡ k * ∑ as f
∑-*ˡ []       k f = sym (zeroʳ k)
∑-*ˡ (a ∷ as) k f = trans (cong (k * f a +_) (∑-*ˡ as k f)) (sym (distribˡ k _ _))

∑-*ʳ : ∀ as k (f : A → R) → ∑ as (λ a → f a * k) ≡ ∑ as f * k
∑-*ʳ as k f = trans (∑-cong as λ a → *-comm (f a) k) (trans (∑-*ˡ as k f) (*-comm k _))

∑-swap : ∀ as bs (f : A → B → R) → ∑ as (λ a → ∑ bs (f a)) ≡ ∑ bs (λ b → ∑ as λ a → f a b)
∑-swap []       bs f = sym (∑-zero bs)
∑-swap (a ∷ as) bs f = trans (cong (∑ bs (f a) +_) (∑-swap as bs f)) (sym (∑-+ bs _ _))

-- (Mᵀy)ᵀx = yᵀ(Mx)
∑-transpose : ∀ as bs (y : A → R) (M : A → B → R) (x : B → R) →
  ∑ bs (λ b → ∑ as (λ a → y a * M a b) * x b) ≡ ∑ as (λ a → y a * ∑ bs λ b → M a b * x b)
∑-transpose as bs y M x = begin
  ∑ bs (λ b → ∑ as (λ a → y a * M a b) * x b) ≡˘⟨ ∑-cong bs (λ b → ∑-*ʳ as (x b) _) ⟩
  ∑ bs (λ b → ∑ as λ a → y a * M a b * x b)   ≡⟨ ∑-swap bs as _ ⟩
  ∑ as (λ a → ∑ bs λ b → y a * M a b * x b)   ≡⟨ ∑-cong as (λ a → ∑-cong bs λ b → *-assoc _ _ _) ⟩
  ∑ as (λ a → ∑ bs λ b → y a * (M a b * x b)) ≡⟨ ∑-cong as (λ a → ∑-*ˡ bs (y a) _) ⟩
  ∑ as (λ a → y a * ∑ bs λ b → M a b * x b)   ∎

∑-++ : ∀ as bs (f : A → R) → ∑ (as ++ bs) f ≡ ∑ as f + ∑ bs f
∑-++ []       bs f = sym (+-identityˡ _)
∑-++ (a ∷ as) bs f = trans (cong (f a +_) (∑-++ as bs f)) (sym (+-assoc _ _ _))

∑-map : ∀ as (g : A → B) f → ∑ (map g as) f ≡ ∑ as (λ a → f (g a))
∑-map []       g f = refl
∑-map (a ∷ as) g f = cong (f (g a) +_) (∑-map as g f)

∑-pairs : ∀ as bs (f : A × B → R) → ∑ (cartesianProduct as bs) f ≡ ∑ as (λ a → ∑ bs λ b → f (a , b))
∑-pairs []       bs f = refl
∑-pairs (a ∷ as) bs f =
  trans (∑-++ (map (a ,_) bs) _ f) (cong₂ _+_ (∑-map bs (a ,_) f) (∑-pairs as bs f))

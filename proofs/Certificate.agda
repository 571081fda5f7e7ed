-- The checker for tours, and what its acceptance proves.
{-# OPTIONS --safe #-}
open import Data.Nat as ℕ using (ℕ)

module Certificate (k : ℕ) where

open import Tour k
open import Cuts n
open import Data.Bool using (Bool; true; false; T; _∧_)
open import Data.Empty using (⊥)
open import Data.Fin using (_≟_; _<?_)
open import Data.Integer using (ℤ; _≤_; _⊓_)
open import Data.List using ([])
open import Data.Product using (_×_; _,_)
open import Data.Product.Properties using (≡-dec)
open import Function using (_∘_)
open import Graph n
open import Integers
open import Relation.Binary.PropositionalEquality
open import Relation.Nullary using (does)

-- Only the entries u < v of fixed and present matter.
record Problem : Set where
  field
    cost          : Edge → ℤ
    fixed present : Edge → Bool

module For (p : Problem) where
  open Problem p
  open import Checker edges listed (≡-dec _≟_ _≟_) rowOf valid δ cost public

  root : Node
  root = node (ascending fixed) (ascending present) []
    where
    ascending : (Edge → Bool) → Edge → Bool
    ascending f (u , v) = does (u <? v) ∧ f (u , v)

  accepts : Claim → Tree → Bool
  accepts claim t with check claim root t
  ... | proved = true
  ... | _      = false

  private
    accepted : ∀ claim t → T (accepts claim t) → check claim root t ≡ proved
    accepted claim t _ with check claim root t
    ... | proved = refl

  -- The tour uses every fixed edge and no absent one.
  Allowed : Tour → Set
  Allowed tour = uses tour Within root

  -- Any 0/1 point that satisfies the degree equations and the subtour inequalities.
  pointsCostAtLeast : ∀ L U t → T (accepts (lowerBound L U) t) → ∀ x → x Within root →
    TwiceAtEachCity x → Connected x → L ⊓ U ≤ cost · (⟦_⟧ ∘ x)
  pointsCostAtLeast L U t ok x inside degrees subtours =
    sound x (validRowsHold x degrees subtours) (Degrees.even x degrees)
      (lowerBound L U) root t (accepted (lowerBound L U) t ok) inside

  toursCostAtLeast : Symmetric cost → ∀ L U t → T (accepts (lowerBound L U) t) →
    ∀ tour → Allowed tour → L ⊓ U ≤ length tour cost
  toursCostAtLeast symmetric L U t ok tour allowed = subst (L ⊓ U ≤_) (alongTour tour cost symmetric)
    (pointsCostAtLeast L U t ok (uses tour) allowed (degreesHold tour) (subtoursHold tour))

  noTour : ∀ t → T (accepts infeasible t) → ∀ tour → Allowed tour → ⊥
  noTour t ok tour = sound (uses tour) (rowsHold tour) (even tour) infeasible root t (accepted infeasible t ok)

-- The interior point methods, over the rationals. For min cᵀx, Ax = b and
-- l ≤ x ≤ u, write p = x − l and q = u − x. The duals of the bounds are s and z.
-- A statement about one coordinate holds for each coordinate of a vector.
{-# OPTIONS --safe #-}
module Interior where

open import Data.Bool using (Bool; true; false)
open import Data.Integer using (+_)
open import Data.List using (List)
open import Data.Nat as ℕ using (ℕ; zero; suc; ≤′-refl; ≤′-step)
open import Data.Nat.Properties using (≤⇒≤′)
open import Data.Product using (∃₂; _×_; _,_)
open import Data.Rational using (_/_)
open import Data.Rational.Properties using (≤-refl; ≤-trans; <⇒≤; <-irrefl; ≤ᵇ⇒≤)
open import Rationals
open import Relation.Binary.PropositionalEquality
open import Relation.Nullary using (¬_)

open ≡-Reasoning
open Reciprocal

private
  undo : ∀ {a} (r : Reciprocal a) b → a * (b * inverse r) ≡ b
  undo {a} r b = begin
    a * (b * inverse r) ≡⟨ solve 3 (λ a b i → a :* (b :* i) := b :* (a :* i)) refl a b (inverse r) ⟩
    b * (a * inverse r) ≡⟨ cong (b *_) (cancels r) ⟩
    b * 1ℚ              ≡⟨ *-identityʳ b ⟩
    b                   ∎

------------------------------------------------------------------------
-- 1. One dual cannot serve two bounds

oneDual : ∀ p q s μ → 0ℚ < μ → p * s ≡ μ → q * s ≡ μ → p ≡ q
oneDual p q s μ 0<μ ps qs = begin
  p                   ≡˘⟨ undo r p ⟩
  μ * (p * μ⁻¹)       ≡˘⟨ cong (_* (p * μ⁻¹)) qs ⟩
  (q * s) * (p * μ⁻¹) ≡⟨ solve 4 (λ p q s i → (q :* s) :* (p :* i) := (p :* s) :* (q :* i)) refl p q s μ⁻¹ ⟩
  (p * s) * (q * μ⁻¹) ≡⟨ cong (_* (q * μ⁻¹)) ps ⟩
  μ * (q * μ⁻¹)       ≡⟨ undo r q ⟩
  q                   ∎
  where
  r   = reciprocal 0<μ
  μ⁻¹ = inverse r

-- A fixed point of an iteration with one dual would meet both equations, and off the midpoint none does.
noFixedPoint : ∀ l x u s μ → 0ℚ < μ → x + x ≢ l + u → ¬ ((x - l) * s ≡ μ × (u - x) * s ≡ μ)
noFixedPoint l x u s μ 0<μ off (ps , qs) = off (begin
  x + x             ≡⟨ solve 2 (λ l x → x :+ x := (x :- l) :+ (l :+ x)) refl l x ⟩
  (x - l) + (l + x) ≡⟨ cong (_+ (l + x)) (oneDual (x - l) (u - x) s μ 0<μ ps qs) ⟩
  (u - x) + (l + x) ≡⟨ solve 3 (λ l x u → (u :- x) :+ (l :+ x) := l :+ u) refl l x u ⟩
  l + u             ∎)

twoDuals : ∀ p q μ → 0ℚ < p → 0ℚ < q → 0ℚ < μ → ∃₂ λ s z → 0ℚ < s × 0ℚ < z × p * s ≡ μ × q * z ≡ μ
twoDuals p q μ 0<p 0<q 0<μ = μ * inverse P , μ * inverse Q ,
  *-positive 0<μ (0<inverse P) , *-positive 0<μ (0<inverse Q) , undo P μ , undo Q μ
  where
  P = reciprocal 0<p
  Q = reciprocal 0<q

module _ {I J : Set} (rows : List I) (columns : List J) (A : I → J → ℚ) where
  open Program columns using (_·_)

  Aᵀ : (I → ℚ) → J → ℚ
  Aᵀ y j = ∑ rows λ i → y i * A i j

  ----------------------------------------------------------------------
  -- 2. The duality gap of a feasible point

  dualityGap : ∀ (b y : I → ℚ) (c l u x s z : J → ℚ) →
    (∀ i → A i · x ≡ b i) → (∀ j → c j ≡ Aᵀ y j + s j - z j) →
    c · x - (∑ rows (λ i → y i * b i) + l · s - u · z) ≡ (λ j → x j - l j) · s + (λ j → u j - x j) · z
  dualityGap b y c l u x s z primal dual = begin
    c · x - (∑ rows (λ i → y i * b i) + l · s - u · z)
      ≡˘⟨ cong (λ w → c · x - (w + l · s - u · z))
           (trans (∑-transpose rows columns y A x) (∑-cong rows λ i → cong (y i *_) (primal i))) ⟩
    c · x - (Aᵀ y · x + l · s - u · z)
      ≡˘⟨ trans (∑-minus columns (λ j → c j * x j) (λ j → yAx j + ls j - uz j)) (cong (λ w → c · x - w)
           (trans (∑-minus columns (λ j → yAx j + ls j) uz) (cong (_- u · z) (∑-+ columns yAx ls)))) ⟩
    ∑ columns (λ j → c j * x j - (yAx j + ls j - uz j))
      ≡⟨ ∑-cong columns (λ j → trans (cong (λ w → w * x j - (yAx j + ls j - uz j)) (dual j))
           (one (Aᵀ y j) (l j) (u j) (x j) (s j) (z j))) ⟩
    ∑ columns (λ j → (x j - l j) * s j + (u j - x j) * z j)
      ≡⟨ ∑-+ columns (λ j → (x j - l j) * s j) (λ j → (u j - x j) * z j) ⟩
    (λ j → x j - l j) · s + (λ j → u j - x j) · z ∎
    where
    yAx ls uz : J → ℚ
    yAx j = Aᵀ y j * x j
    ls j  = l j * s j
    uz j  = u j * z j

    one : ∀ a l u x s z → (a + s - z) * x - (a * x + l * s - u * z) ≡ (x - l) * s + (u - x) * z
    one = solve 6 (λ a l u x s z →
      (a :+ s :- z) :* x :- (a :* x :+ l :* s :- u :* z) := (x :- l) :* s :+ (u :- x) :* z) refl

  ----------------------------------------------------------------------
  -- 3. Newton's method

  -- At an interior point, a solution dy of the reduced system gives one of the full system.
  module Newton (p q s z rd rl ru : J → ℚ) (rp dy : I → ℚ)
    (0<p : ∀ j → 0ℚ < p j) (0<q : ∀ j → 0ℚ < q j) (0<s : ∀ j → 0ℚ < s j) (0<z : ∀ j → 0ℚ < z j) where

    p⁻¹ q⁻¹ H : J → ℚ
    p⁻¹ j = inverse (reciprocal (0<p j))
    q⁻¹ j = inverse (reciprocal (0<q j))
    H j   = s j * p⁻¹ j + z j * q⁻¹ j

    0<H : ∀ j → 0ℚ < H j
    0<H j = +-positive (*-positive (0<s j) (0<inverse (reciprocal (0<p j))))
                       (<⇒≤ (*-positive (0<z j) (0<inverse (reciprocal (0<q j)))))

    H⁻¹ h dx ds dz : J → ℚ
    H⁻¹ j = inverse (reciprocal (0<H j))
    h j   = rd j - rl j * p⁻¹ j + ru j * q⁻¹ j
    dx j  = (Aᵀ dy j - h j) * H⁻¹ j
    ds j  = (rl j - s j * dx j) * p⁻¹ j
    dz j  = (ru j + z j * dx j) * q⁻¹ j

    -- (A H⁻¹ Aᵀ) dy = rp + A H⁻¹ h
    Reduced : Set
    Reduced = ∀ i → let AH⁻¹ = λ j → H⁻¹ j * A i j in ∑ rows (λ k → dy k * (A k · AH⁻¹)) ≡ rp i + h · AH⁻¹

    primalEquation : Reduced → ∀ i → A i · dx ≡ rp i
    primalEquation reduced i = begin
      A i · dx
        ≡⟨ ∑-cong columns (λ j → spread (A i j) (Aᵀ dy j) (h j) (H⁻¹ j)) ⟩
      ∑ columns (λ j → Aᵀ dy j * w j - h j * w j)
        ≡⟨ ∑-minus columns (λ j → Aᵀ dy j * w j) (λ j → h j * w j) ⟩
      Aᵀ dy · w - h · w
        ≡⟨ cong (_- h · w) (trans (∑-transpose rows columns dy A w) (reduced i)) ⟩
      rp i + h · w - h · w
        ≡⟨ solve 2 (λ a b → a :+ b :- b := a) refl (rp i) (h · w) ⟩
      rp i ∎
      where
      w : J → ℚ
      w j = H⁻¹ j * A i j

      spread : ∀ a y h i → a * ((y - h) * i) ≡ y * (i * a) - h * (i * a)
      spread = solve 4 (λ a y h i → a :* ((y :- h) :* i) := y :* (i :* a) :- h :* (i :* a)) refl

    dualEquation : ∀ j → Aᵀ dy j + ds j - dz j ≡ rd j
    dualEquation j = gather (Aᵀ dy j) (rd j) (rl j) (ru j) (s j) (z j) (p⁻¹ j) (q⁻¹ j) (dx j)
      (undo (reciprocal (0<H j)) (Aᵀ dy j - h j))
      where
      gather : ∀ y d l u s z i k x → (s * i + z * k) * x ≡ y - (d - l * i + u * k) →
        y + (l - s * x) * i - (u + z * x) * k ≡ d
      gather y d l u s z i k x Hdx = begin
        y + (l - s * x) * i - (u + z * x) * k
          ≡⟨ solve 8 (λ y l u s z i k x → y :+ (l :- s :* x) :* i :- (u :+ z :* x) :* k
               := y :+ l :* i :- u :* k :- (s :* i :+ z :* k) :* x) refl y l u s z i k x ⟩
        y + l * i - u * k - (s * i + z * k) * x
          ≡⟨ cong (λ w → y + l * i - u * k - w) Hdx ⟩
        y + l * i - u * k - (y - (d - l * i + u * k))
          ≡⟨ solve 4 (λ y d a b → y :+ a :- b :- (y :- (d :- a :+ b)) := d) refl y d (l * i) (u * k) ⟩
        d ∎

    lowerEquation : ∀ j → p j * ds j + s j * dx j ≡ rl j
    lowerEquation j = trans (cong (_+ s j * dx j) (undo (reciprocal (0<p j)) (rl j - s j * dx j)))
      (solve 2 (λ a b → a :- b :+ b := a) refl (rl j) (s j * dx j))

    upperEquation : ∀ j → q j * dz j - z j * dx j ≡ ru j
    upperEquation j = trans (cong (_- z j * dx j) (undo (reciprocal (0<q j)) (ru j + z j * dx j)))
      (solve 2 (λ a b → a :+ b :- b := a) refl (ru j) (z j * dx j))

  -- A step α along a direction with A dx = b − Ax scales that residual by 1 − α.
  residualShrinks : ∀ (b : I → ℚ) (x dx : J → ℚ) α i → A i · dx ≡ b i - A i · x →
    b i - A i · (λ j → x j + α * dx j) ≡ (1ℚ - α) * (b i - A i · x)
  residualShrinks b x dx α i newton = begin
    b i - A i · (λ j → x j + α * dx j)
      ≡⟨ cong (λ w → b i - w) (trans (∑-cong columns λ j → spread (A i j) (x j) α (dx j))
           (∑-+ columns (λ j → A i j * x j) (λ j → α * (A i j * dx j)))) ⟩
    b i - (A i · x + ∑ columns λ j → α * (A i j * dx j))
      ≡⟨ cong (λ w → b i - (A i · x + w)) (trans (∑-*ˡ columns α λ j → A i j * dx j) (cong (α *_) newton)) ⟩
    b i - (A i · x + α * (b i - A i · x))
      ≡⟨ solve 3 (λ b w α → b :- (w :+ α :* (b :- w)) := (con 1ℚ :- α) :* (b :- w)) refl (b i) (A i · x) α ⟩
    (1ℚ - α) * (b i - A i · x) ∎
    where
    spread : ∀ a x α d → a * (x + α * d) ≡ a * x + α * (a * d)
    spread = solve 4 (λ a x α d → a :* (x :+ α :* d) := a :* x :+ α :* (a :* d)) refl

-- The barrier's H = μ/p² + μ/q² is positive at an interior point.
barrierPositive : ∀ {p q μ} (0<p : 0ℚ < p) (0<q : 0ℚ < q) → 0ℚ < μ →
  let p⁻¹ = inverse (reciprocal 0<p) ; q⁻¹ = inverse (reciprocal 0<q) in 0ℚ < μ * (p⁻¹ * p⁻¹) + μ * (q⁻¹ * q⁻¹)
barrierPositive {μ = μ} 0<p 0<q 0<μ = +-positive (part (reciprocal 0<p)) (<⇒≤ (part (reciprocal 0<q)))
  where
  part : ∀ {a} (r : Reciprocal a) → 0ℚ < μ * (inverse r * inverse r)
  part r = *-positive 0<μ (*-positive (0<inverse r) (0<inverse r))

-- If a step α goes no further than the boundary, a fraction τ < 1 of it stays inside.
dampedStep : ∀ p dp α τ → 0ℚ < p → 0ℚ ≤ p + α * dp → 0ℚ ≤ τ → τ < 1ℚ → 0ℚ < p + τ * α * dp
dampedStep p dp α τ 0<p feasible 0≤τ τ<1 =
  subst (0ℚ <_) mix (+-positive (*-positive 0<1-τ 0<p) (*-nonNegative 0≤τ feasible))
  where
  0<1-τ : 0ℚ < 1ℚ - τ
  0<1-τ = subst (_< 1ℚ - τ) (-‿inverseʳ τ) (+-mono-<-≤ τ<1 ≤-refl)

  mix : (1ℚ - τ) * p + τ * (p + α * dp) ≡ p + τ * α * dp
  mix = solve 4 (λ p d α τ → (con 1ℚ :- τ) :* p :+ τ :* (p :+ α :* d) := p :+ τ :* α :* d) refl p dp α τ

------------------------------------------------------------------------
-- 4. The central path

-- The barrier multiplies μ by θ at each step that finds the point centred, whichever those are.
module Barrier (μ₀ θ : ℚ) (0<μ₀ : 0ℚ < μ₀) (0<θ : 0ℚ < θ) (θ<1 : θ < 1ℚ) (centred : ℕ → Bool) where
  update : Bool → ℚ → ℚ
  update true  m = m * θ
  update false m = m

  μ : ℕ → ℚ
  μ zero    = μ₀
  μ (suc k) = update (centred k) (μ k)

  μ-positive : ∀ k → 0ℚ < μ k
  μ-positive zero = 0<μ₀
  μ-positive (suc k) with centred k
  ... | true  = *-positive (μ-positive k) 0<θ
  ... | false = μ-positive k

  centringLowers : ∀ k → update true (μ k) < μ k
  centringLowers k = subst (μ k * θ <_) (*-identityʳ (μ k)) (*-mono-< (μ-positive k) θ<1)

  μ-falls : ∀ {j k} → j ℕ.≤ k → μ k ≤ μ j
  μ-falls j≤k = falls (≤⇒≤′ j≤k)
    where
    once : ∀ k b → update b (μ k) ≤ μ k
    once k true  = <⇒≤ (centringLowers k)
    once k false = ≤-refl

    falls : ∀ {j k} → j ℕ.≤′ k → μ k ≤ μ j
    falls ≤′-refl           = ≤-refl
    falls (≤′-step {k} j≤k) = ≤-trans (once k (centred k)) (falls j≤k)

-- A point of the path never touches a bound, so it takes a crossover to reach a vertex.
neverOnBoundary : ∀ p s μ → 0ℚ < μ → p * s ≡ μ → p ≢ 0ℚ
neverOnBoundary p s μ 0<μ ps p≡0 = <-irrefl (trans (sym (zeroˡ s)) (trans (cong (_* s) (sym p≡0)) ps)) 0<μ

-- min x + 2y + 3z with x + y + z = 2 and x, y, z ≥ 0.
module SixthProgram where
  two three : ℚ
  two   = + 2 / 1
  three = + 3 / 1

  Feasible : ℚ → ℚ → ℚ → Set
  Feasible x y z = x + y + z ≡ two × 0ℚ ≤ x × 0ℚ ≤ y × 0ℚ ≤ z

  objective : ℚ → ℚ → ℚ → ℚ
  objective x y z = x + two * y + three * z

  vertexFeasible : Feasible two 0ℚ 0ℚ
  vertexFeasible = trans (+-identityʳ _) (+-identityʳ two) , ≤ᵇ⇒≤ _ , ≤-refl , ≤-refl

  vertexOptimal : ∀ x y z → Feasible x y z → objective two 0ℚ 0ℚ ≤ objective x y z
  vertexOptimal x y z (sum , _ , 0≤y , 0≤z) =
    subst₂ _≤_ (trans (cong (_+ 0ℚ) sum) atVertex) split (+-mono-≤ ≤-refl (+-nonNegative 0≤y (+-nonNegative 0≤z 0≤z)))
    where
    atVertex : two + 0ℚ ≡ objective two 0ℚ 0ℚ
    atVertex = solve 0 (con two :+ con 0ℚ := con two :+ con two :* con 0ℚ :+ con three :* con 0ℚ) refl

    split : x + y + z + (y + (z + z)) ≡ objective x y z
    split = solve 3 (λ x y z → x :+ y :+ z :+ (y :+ (z :+ z)) := x :+ con two :* y :+ con three :* z) refl x y z

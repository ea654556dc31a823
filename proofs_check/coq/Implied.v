(** An audit lists every axiom that holds. One that follows from another needs no check. *)

From Coq Require Import List ZArith Lia.
From Fairrounds Require Import Spec Counts Certificate Matrices Passing BlockGaps.
Import ListNotations.
Local Open Scope Z_scope.

(** An axiom that adds up over sequences. For all but PO and fPO, it implies the given one. *)
Definition linear_form (a : axiom) : axiom :=
  match form_of a with Envy _ _ _ => EF | Lack _ | Maximin => PROP | Optimal _ => a end.

Lemma linear_form_implies w a k x : holds w (linear_form a) k x -> holds w a k x.
Proof.
  destruct a; trivial; try apply prop_mms; intros H.
  1-4: intros i j Hi Hj; left; revert i j Hi Hj; now apply (ef_iff w k).
  all: intros i Hi; left; revert i Hi; now apply prop_iff.
Qed.

Lemma ef1_weak_ef1 w k x : holds w EF1 k x -> holds w WeakEF1 k x.
Proof.
  intros H i j Hi Hj. destruct (H i j Hi Hj) as [| (h & o & ? & ? & ?)]; [now left | right].
  exists h, o. do 2 (split; trivial). lia.
Qed.

Lemma efx0_efx w k x : holds w EFX0 k x -> holds w EFX k x.
Proof.
  intros H i j Hi Hj. destruct (H i j Hi Hj) as [| Every]; [now left | right].
  intros h o Hc. apply Every. clear - Hc. unfold candidate in *. tauto.
Qed.

(** Some axioms that imply a, strongest first. *)
Definition stronger (a : axiom) : list axiom :=
  match a with
  | EF1 | EFX0 | PROP => [EF]
  | WeakEF1 => [EF; EF1]
  | EFX => [EF; EFX0]
  | PROP1 | PROPX | MMS => [EF; PROP]
  | EF | PO | FPO => []
  end.

Lemma stronger_implies w a b k x :
  In b (stronger a) -> matrix w k x -> holds w b k x -> holds w a k x.
Proof.
  intros Hb Hx H. destruct a; cbn in Hb; repeat destruct Hb as [<- | Hb]; try contradiction;
    auto using ef1_weak_ef1, efx0_efx; apply linear_form_implies; trivial; now apply ef_prop.
Qed.

Lemma stronger_fair a b : In b (stronger a) -> is_efficiency b = is_efficiency a.
Proof. intros Hb. destruct a; cbn in Hb; now repeat destruct Hb as [<- | Hb]. Qed.

Definition strongest (axioms : list axiom) : list axiom :=
  nodup axiom_eq_dec (map (fun a => hd a (filter (fun b => has b axioms) (stronger a))) axioms).

Lemma strongest_spec axioms a : In a axioms -> exists b,
  In b (strongest axioms) /\ is_efficiency b = is_efficiency a
  /\ forall w where_ s, valid w s -> holds_in w where_ b s -> holds_in w where_ a s.
Proof.
  intros Hin. exists (hd a (filter (fun b => has b axioms) (stronger a))).
  split; [apply nodup_In, in_map_iff; now exists a |].
  destruct (filter _ _) as [| b others] eqn:E; [easy |].
  assert (In b (b :: others)) as Hb by now left.
  rewrite <- E in Hb. apply filter_In in Hb as [Hb _].
  split; [now apply stronger_fair |]. intros w where_ s Hs H. destruct where_.
  - now apply (stronger_implies w a b), H; [| apply counts_matrix].
  - intros r Hr. apply (stronger_implies w a b), H; trivial.
    apply round_matrix. revert r Hr. now apply Forall_forall.
  - intros t Ht. apply (stronger_implies w a b), H; trivial. now apply counts_matrix, valid_firstn.
Qed.

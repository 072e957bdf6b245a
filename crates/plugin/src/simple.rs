//! Two shorter ways to write a strategy. Both answer as soon as one ideal is left.

use crate::options::OptionSpec;
use crate::search::{Move, Search};
use crate::strategy::{Game, Started, Strategy};
use posetbench_poset::{Node, Poset};

/// A strategy that only picks the next query.
pub trait Chooser {
    /// The name that configs use.
    const NAME: &'static str;
    /// One line for `posetbench plugins`.
    const DESCRIPTION: &'static str;

    /// The weights that the toolkit is to use in place of the game's; see [`Started::weights`].
    fn weights(_game: &Game) -> Option<Vec<u64>> {
        None
    }

    /// The node to query, while at least two ideals are left.
    fn choose(poset: &Poset, search: &Search) -> Node;

    /// The nodes of the next round, if the batch is above 1; or none, for [`Chooser::choose`] to pick one.
    fn choose_round(_poset: &Poset, _search: &Search) -> Vec<Node> {
        Vec::new()
    }
}

/// The [`Strategy`] that plays a [`Chooser`].
pub struct Stateless<C>(std::marker::PhantomData<C>);

impl<C: Chooser> Strategy for Stateless<C> {
    const NAME: &'static str = C::NAME;
    const DESCRIPTION: &'static str = C::DESCRIPTION;
    type State = ();

    fn start(game: &Game) -> Result<Started<Self>, String> {
        Ok(Started {
            weights: C::weights(game),
            ..Started::new(Self(std::marker::PhantomData), ())
        })
    }

    fn choose(&mut self, poset: &Poset, (): &mut (), search: &Search) -> Move {
        search.answer().unwrap_or_else(|| Move::Query(C::choose(poset, search)))
    }

    fn choose_round(&mut self, poset: &Poset, (): &mut (), search: &Search) -> Vec<Node> {
        if search.ideals_left() > 1 { C::choose_round(poset, search) } else { Vec::new() }
    }

    fn split(&mut self, _: &Poset, (): &mut (), _: Node, _: &Search, _: &Search) {}
}

/// A strategy whose value is what one search remembers.
pub trait Remembering: Sized {
    /// The name that configs use.
    const NAME: &'static str;
    /// One line for `posetbench plugins`.
    const DESCRIPTION: &'static str;
    /// The options that a config may set.
    const OPTIONS: &'static [OptionSpec] = &[];

    /// The weights that the toolkit is to use in place of the game's; see [`Started::weights`].
    fn weights(_game: &Game) -> Option<Vec<u64>> {
        None
    }

    /// What is remembered before the first query.
    fn start(game: &Game) -> Self;

    /// The node to query, and what to remember after a yes. After a no, `self` goes on.
    fn choose(&mut self, poset: &Poset, search: &Search) -> (Node, Self);

    /// The nodes of the next round, if the batch is above 1; or none, for [`Remembering::choose`] to pick one.
    fn choose_round(&mut self, _poset: &Poset, _search: &Search) -> Vec<Node> {
        Vec::new()
    }

    /// What to remember after a yes to a node of such a round. The nodes come in their order.
    fn after_yes(&self, _query: Node) -> Self {
        panic!("a strategy with `choose_round` needs `after_yes` too")
    }
}

/// The [`Strategy`] that plays a [`Remembering`].
pub struct Stateful<R>(Option<R>);

impl<R: Remembering> Strategy for Stateful<R> {
    const NAME: &'static str = R::NAME;
    const DESCRIPTION: &'static str = R::DESCRIPTION;
    const OPTIONS: &'static [OptionSpec] = R::OPTIONS;
    type State = R;

    fn start(game: &Game) -> Result<Started<Self>, String> {
        Ok(Started { weights: R::weights(game), ..Started::new(Self(None), R::start(game)) })
    }

    fn choose(&mut self, poset: &Poset, memory: &mut R, search: &Search) -> Move {
        search.answer().unwrap_or_else(|| {
            let (query, after_yes) = memory.choose(poset, search);
            self.0 = Some(after_yes);
            Move::Query(query)
        })
    }

    fn choose_round(&mut self, poset: &Poset, memory: &mut R, search: &Search) -> Vec<Node> {
        if search.ideals_left() > 1 { memory.choose_round(poset, search) } else { Vec::new() }
    }

    fn split(&mut self, _: &Poset, memory: &mut R, query: Node, _: &Search, _: &Search) -> R {
        self.0.take().unwrap_or_else(|| memory.after_yes(query))
    }
}

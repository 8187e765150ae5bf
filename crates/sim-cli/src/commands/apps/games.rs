//! `sim monty-hall`, `sim prisoners`, `sim cards` and `sim ruin`.

use super::setup::{self, RunArgs, Size};
use super::{Context, plots, show};
use crate::Output;
use crate::args::count_in;
use crate::document::{Axis, Document, Plot, Series, number};
use crate::expression;
use anyhow::{Result, bail};
use serde_json::{Value, json};
use sim_apps::Draw;
use sim_apps::examples::{self, Answer, Host, MontyHall, Ruin};

fn convergence(subject: &str, answers: &[(&str, &Answer)]) -> Plot {
    let estimates =
        answers.iter().map(|&(name, answer)| (name, &answer.estimate, Some(answer.exact)));
    plots::convergence(subject, &estimates.collect::<Vec<_>>())
}

/// Play the Monty Hall game, and compare staying with switching
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim monty-hall -n 1e5
  sim monty-hall --doors 10 --opens 1 -n 1e5
  sim monty-hall --host biased --bias 0.9")]
pub(crate) struct MontyHallArgs {
    /// The number of games
    #[arg(short, value_name = "N", default_value = "1e6", value_parser = setup::samples())]
    n: u64,
    /// The number of doors
    #[arg(long, value_name = "D", default_value = "3", value_parser = count_in(3..=1_000_000))]
    doors: u64,
    /// How many doors the host opens [default: all but the player's and one other]
    #[arg(long, value_name = "K", value_parser = count_in(1..=1_000_000))]
    opens: Option<u64>,
    /// How the host chooses them [default: informed]
    #[arg(long, value_enum)]
    host: Option<HostKind>,
    /// The chance that a biased host opens the lowest doors he may, not the highest [default: 1]
    #[arg(long, value_name = "P", value_parser = expression::number)]
    bias: Option<f64>,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum HostKind {
    /// He avoids the prize, and otherwise chooses at random
    Informed,
    /// He chooses at random, and a game in which he shows the prize is void
    Ignorant,
    /// He avoids the prize, and prefers the lowest doors
    Biased,
}

impl MontyHallArgs {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let (host, name) = match (self.host, self.bias) {
            (None | Some(HostKind::Informed), None) => (Host::Informed, "informed"),
            (Some(HostKind::Ignorant), None) => (Host::Ignorant, "ignorant"),
            (None | Some(HostKind::Biased), bias) => (Host::Biased(bias.unwrap_or(1.0)), "biased"),
            (Some(_), Some(_)) => bail!("only `--host biased` has a `--bias`"),
        };
        let (doors, opens) = (self.doors, self.opens.unwrap_or(self.doors - 2));
        let game = MontyHall::new(doors as usize, opens as usize, host)?;
        let setup = self.run.setup(Size::N(self.n))?;
        let odds = setup.run(|estimator| game.play(&estimator))?;

        let strategies = [("stay", &odds.stay), ("switch", &odds.switch)];
        let clue = odds.switch_after_lowest.as_ref().filter(|_| matches!(host, Host::Biased(_)));
        let rows =
            strategies.into_iter().chain(clue.map(|clue| ("switch, after the lowest doors", clue)));
        let mut games = number::count(self.n);
        if odds.void_games > 0 {
            games += &format!(", of which {} were void", number::count(odds.void_games));
        }
        let mut document = Document::new("Monty Hall: the chance of winning");
        document
            .table(show::answers("strategy", self.run.confidence, rows))
            .fact("games", games)
            .fact("host", format!("{name}, opening {opens} of {doors} doors"));
        setup.describe(&mut document)?;
        if context.plots {
            document.plot(convergence("chance of winning", &strategies));
        }
        let json = json!({
            "stay": show::answer_json(&odds.stay),
            "switch": show::answer_json(&odds.switch),
            "switch_after_lowest": odds.switch_after_lowest.as_ref().map(show::answer_json),
            "games": self.n,
            "void_games": odds.void_games,
            "doors": doors,
            "opens": opens,
            "host": name,
        });
        Ok(Output::new(document, setup.json(json)))
    }
}

/// Play the three prisoners: one is pardoned, and the jailer tells A that C is not
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim prisoners
  sim prisoners --bias 1")]
pub(crate) struct PrisonersArgs {
    /// The number of nights
    #[arg(short, value_name = "N", default_value = "1e6", value_parser = setup::samples())]
    n: u64,
    /// The chance that the jailer names C when he could as well name B
    #[arg(long, value_name = "P", default_value = "0.5", value_parser = expression::number)]
    bias: f64,
    #[command(flatten)]
    run: RunArgs,
}

impl PrisonersArgs {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let setup = self.run.setup(Size::N(self.n))?;
        let odds = setup.run(|estimator| examples::three_prisoners(&estimator, self.bias))?;
        let prisoners = [("A, who asked", &odds.asker), ("B", &odds.other)];
        let named = number::count(odds.asker.estimate.samples);
        let mut document = Document::new("Three prisoners: the chance of a pardon once C is named");
        document
            .table(show::answers("prisoner", self.run.confidence, prisoners))
            .fact("nights", format!("{}, with C named on {named}", number::count(self.n)));
        setup.describe(&mut document)?;
        if context.plots {
            document.plot(convergence("chance of a pardon", &prisoners));
        }
        let (asker, other) = (show::answer_json(&odds.asker), show::answer_json(&odds.other));
        let json = json!({ "asker": asker, "other": other, "nights": self.n, "bias": self.bias });
        Ok(Output::new(document, setup.json(json)))
    }
}

/// Deal hands of cards, and count their aces
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim cards
  sim cards --hand 13 --aces 4 -n 1e5")]
pub(crate) struct CardsArgs {
    /// The number of hands
    #[arg(short, value_name = "N", default_value = "1e6", value_parser = setup::samples())]
    n: u64,
    /// The cards in a hand
    #[arg(long, value_name = "CARDS", default_value = "4", value_parser = count_in(1..=52))]
    hand: u64,
    /// The number of aces to ask about
    #[arg(long, value_name = "K", default_value = "2", value_parser = count_in(0..=4))]
    aces: u64,
    #[command(flatten)]
    run: RunArgs,
}

impl CardsArgs {
    pub(crate) fn run(self) -> Result<Output> {
        let setup = self.run.setup(Size::N(self.n))?;
        let chances = setup.run(|estimator| examples::aces(&estimator, self.hand as usize))?;
        let asked = &chances[self.aces as usize];
        let (aces, hand) = (self.aces, self.hand);
        let mut document = Document::new(format!("Exactly {aces} of the aces in a hand of {hand}"));
        show::facts(&mut document, &asked.estimate, Some(asked.exact));
        setup.describe(&mut document)?;
        let rows = chances.iter().enumerate().map(|(aces, chance)| (aces.to_string(), chance));
        document.table(show::answers("aces", self.run.confidence, rows));
        document.plot(convergence("chance", &[("estimate", asked)]));
        let mut json = show::answer_json(asked);
        (json["hand"], json["aces"]) = (hand.into(), aces.into());
        json["by_aces"] = chances.iter().map(show::answer_json).collect::<Value>();
        Ok(Output::new(document, setup.json(json)))
    }
}

/// Play the gambler's ruin: bets of one unit, until nothing is left or the goal is reached
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim ruin --stake 3 --goal 10
  sim ruin --win 18/38 -n 1e4 --report ruin.html")]
pub(crate) struct RuinArgs {
    /// The number of evenings
    #[arg(short, value_name = "N", default_value = "1e5", value_parser = setup::samples())]
    n: u64,
    /// What the gambler starts with
    #[arg(long, value_name = "K", default_value = "10", value_parser = count_in(1..=100_000))]
    stake: u64,
    /// What he stops at
    #[arg(long, value_name = "K", default_value = "20", value_parser = count_in(2..=100_000))]
    goal: u64,
    /// The chance of winning a bet
    #[arg(long, value_name = "P", default_value = "0.5", value_parser = expression::number)]
    win: f64,
    #[command(flatten)]
    run: RunArgs,
}

impl RuinArgs {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let Self { stake, goal, win, .. } = self;
        let game = Ruin::new(stake as usize, goal as usize, win)?;
        let setup = self.run.setup(Size::N(self.n))?;
        let odds = setup.run(|estimator| game.play(&estimator))?;
        let rows = [("chance of ruin", &odds.ruin), ("mean number of bets", &odds.bets)];
        let mut document =
            Document::new(format!("The gambler's ruin, from {stake} towards {goal}"));
        document
            .table(show::answers("quantity", self.run.confidence, rows))
            .fact("chance of a win", number::figure(win))
            .fact("evenings", number::count(self.n));
        setup.describe(&mut document)?;
        show::warnings(&mut document, &odds.bets.estimate.cautions);
        if context.plots {
            document
                .plot(self.evenings(&game, Draw::new(setup.generator()?)))
                .plot(convergence("chance of ruin", &[("estimate", &odds.ruin)]));
        }
        let (ruin, bets) = (show::answer_json(&odds.ruin), show::answer_json(&odds.bets));
        let json = json!({ "ruin": ruin, "bets": bets, "stake": stake, "goal": goal, "win": win });
        Ok(Output::new(document, setup.json(json)))
    }

    fn evenings(&self, game: &Ruin, mut draw: Draw) -> Plot {
        let fortune = Axis::new("fortune").range(0.0..=self.goal as f64).integers();
        let mut plot = Plot::new("Five evenings", Axis::new("bets").integers(), fortune)
            .with_caption("Where evenings run alike, one line hides the others.");
        for _ in 0..5 {
            let path = std::iter::once(self.stake as usize).chain(game.evening(&mut draw));
            let points = path.take(plots::DOTS).enumerate().map(|(bet, k)| (bet as f64, k as f64));
            plot = plot.with(Series::line(points));
        }
        plot
    }
}

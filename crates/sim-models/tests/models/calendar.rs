use super::*;
use sim_models::sim_apps::stats::Confidence;
use sim_models::{BatchMeans, Calendar, TimeWeighted};

#[test]
fn events_come_as_from_a_sorted_list() {
    let mut r = Draw::new(rng(1));
    let (mut calendar, mut list, mut tickets) = (Calendar::new(), Vec::new(), Vec::new());
    for turn in 0..20_000 {
        // The calendar fills and drains by turns.
        match r.below(if turn % 2000 < 1000 { 6 } else { 12 }) {
            0..4 => {
                let (time, priority) = (calendar.now() as usize + r.below(5), r.below(3) as i8 - 1);
                list.push((time, priority, tickets.len()));
                tickets.push(calendar.at(time as f64, priority, tickets.len()).unwrap());
            }
            4 if !tickets.is_empty() => {
                let chosen = tickets.len() - 1 - r.below(tickets.len().min(30));
                calendar.cancel(tickets[chosen]);
                list.retain(|event| event.2 != chosen);
            }
            _ => {
                let until = calendar.now() as usize + r.below(2);
                let due = list.iter().copied().min().filter(|event| event.0 <= until);
                list.retain(|&event| Some(event) != due);
                assert_eq!(calendar.pop_until(until as f64), due.map(|event| event.2));
                assert_eq!(calendar.now(), due.map_or(until, |event| event.0) as f64);
            }
        }
    }
}

#[test]
fn faults_are_named() {
    assert_refused(Calendar::new().after(-1.0, ()), "delay is -1");
    assert_refused(Calendar::new().after(f64::NAN, ()), "delay is NaN");
    assert_refused(Calendar::new().after(f64::INFINITY, ()), "time is inf");
    let run = |delay: fn(f64) -> f64, children| -> sim_models::Result<()> {
        let mut calendar = Calendar::new().max_events(1000);
        calendar.after(0.0, ())?;
        while calendar.pop_until(100.0).is_some() {
            for _ in 0..children {
                calendar.after(delay(calendar.now()), ())?;
            }
        }
        calendar.at(99.0, 0, ()).map(drop)
    };
    assert_refused(run(|now| (1.0 - now) / 2.0, 1), "explodes at time 1.0: 1000 events have come");
    assert_refused(run(|_| 1.0, 2), "1000 events are pending");
    assert_refused(run(|_| 0.01, 1), "not in the past");
}

#[test]
fn cancelled_timeouts_do_not_pile_up() {
    let mut calendar = Calendar::new().max_events(100);
    calendar.after(2e9, "end").unwrap();
    for _ in 0..1000 {
        let timeout = calendar.after(1e9, "timeout").unwrap();
        calendar.cancel(timeout);
    }
    assert_eq!([calendar.pop(), calendar.pop()], [Some("end"), None]);
}

#[test]
fn a_value_counts_for_as_long_as_it_is_held() {
    let mut length = TimeWeighted::new(1.0, 2.0);
    length.set(2.0, 100.0);
    length.set(2.0, 6.0);
    assert_eq!((length.mean(5.0), length.restart(5.0), length.mean(7.0)), (5.0, 20.0, 6.0));
}

#[test]
fn batch_means_give_students_interval_widened_towards_the_skew() {
    let interval = |totals: &[f64]| {
        let mut means = BatchMeans::new();
        totals.iter().for_each(|&total| means.push(total, 2.0));
        means.interval(Confidence::default())
    };
    // SciPy's t interval for 1, 2, 3, and for 1, 1, 4.
    let even = interval(&[2.0, 4.0, 6.0]);
    assert_close(even.low, -0.484_137_711_75, 1e-9);
    assert_close(even.high, 4.484_137_711_75, 1e-9);
    let skewed = interval(&[2.0, 2.0, 8.0]);
    assert_close(skewed.low, -2.302_652_729_75, 1e-9);
    assert!(skewed.high > 7.0 && interval(&[1.0]).low.is_nan());
}

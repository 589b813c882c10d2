extern crate std;

use std::vec::Vec;

use super::*;

const TIMER_HZ: u32 = 84_000_000;

fn rates(acceleration: u32, deceleration: u32, top_speed: u32) -> Rates {
    Rates { acceleration, deceleration, top_speed }
}

/// Each step's phase and interval, to the end of the move.
fn play(ramp: &mut Ramp) -> Vec<(Phase, u32)> {
    core::iter::from_fn(|| ramp.next_step().map(|step| (ramp.phase(), step.interval_ticks)))
        .collect()
}

fn phase_lengths(steps: i32, rates: Rates) -> [usize; 3] {
    let played = play(&mut Ramp::new(TIMER_HZ, steps, rates).unwrap());
    [Phase::Accel, Phase::Run, Phase::Decel]
        .map(|phase| played.iter().filter(|step| step.0 == phase).count())
}

fn take(ramp: &mut Ramp, steps: usize) {
    for _ in 0..steps {
        ramp.next_step().unwrap();
    }
}

/// 28 MHz, 3,200 steps a turn, 10 rad/s² and 20 rad/s. Those are 5,092.958 steps/s² and 10,185.92
/// steps/s, so all three are given for a unit of time of 100 s, where they are whole numbers.
#[test]
fn the_worked_example_comes_out_to_the_tick() {
    let mut ramp =
        Ramp::new(2_800_000_000, 30_000, rates(50_929_582, 50_929_582, 1_018_592)).unwrap();
    let played = play(&mut ramp);
    assert_eq!(
        [0, 1, 2, 10, 100].map(|n| played[n].1),
        [375_089, 225_054, 175_042, 85_609, 27_676]
    );
    assert_eq!(played[10_185].0, Phase::Accel);
    assert_eq!(played[10_186], (Phase::Run, 2_749));
}

#[test]
fn a_long_move_is_a_trapezoid_with_ramps_of_speed_squared_over_twice_the_rate() {
    assert_eq!(phase_lengths(10_000, rates(8_000, 2_000, 4_000)), [1_000, 5_000, 4_000]);
}

#[test]
fn a_short_move_is_a_triangle_split_by_the_two_rates() {
    assert_eq!(phase_lengths(-1_000, rates(8_000, 2_000, 4_000)), [200, 0, 800]);
}

#[test]
fn one_step_goes_straight_to_decel() {
    assert_eq!(phase_lengths(1, rates(8_000, 8_000, 4_000)), [0, 0, 1]);
}

#[test]
fn a_top_speed_below_the_first_steps_starts_in_run() {
    assert_eq!(phase_lengths(10, rates(8_000, 8_000, 50)), [0, 9, 1]);
}

#[test]
fn a_move_takes_the_time_that_its_rates_imply() {
    let played = play(&mut Ramp::new(TIMER_HZ, 10_000, rates(8_000, 2_000, 4_000)).unwrap());
    let seconds = played.iter().map(|step| f64::from(step.1)).sum::<f64>() / f64::from(TIMER_HZ);
    assert!((seconds / (0.5 + 1.25 + 2.0) - 1.0).abs() < 0.005, "{seconds} s");
}

#[test]
fn distance_times_deceleration_does_not_overflow() {
    let mut ramp = Ramp::new(TIMER_HZ, MAX_STEPS, rates(1_000, u32::MAX, 100_000)).unwrap();
    take(&mut ramp, 1_000);
    assert_eq!((ramp.phase(), ramp.n()), (Phase::Accel, 999));
}

#[test]
fn a_target_too_near_is_passed_and_come_back_to() {
    let mut ramp = Ramp::new(TIMER_HZ, 10_000, rates(8_000, 8_000, 4_000)).unwrap();
    take(&mut ramp, 2_000);
    ramp.retarget(2_100).unwrap();
    take(&mut ramp, 1_000);
    assert_eq!(ramp.position_steps(), 3_000);
    assert!(ramp.next_step().unwrap().backward);
    assert_eq!(play(&mut ramp).len(), 899);
    assert_eq!((ramp.phase(), ramp.position_steps()), (Phase::Stop, 2_100));
}

#[test]
fn a_further_target_picks_up_speed_without_a_jump() {
    let mut ramp = Ramp::new(TIMER_HZ, 2_000, rates(8_000, 2_000, 4_000)).unwrap();
    take(&mut ramp, 1_500);
    let before = ramp.interval_ticks();
    ramp.retarget(9_000).unwrap();
    let after = ramp.next_step().unwrap().interval_ticks;
    assert_eq!(ramp.phase(), Phase::Accel);
    assert!(before.abs_diff(after) < before / 200, "{before} then {after}");
}

#[test]
fn stop_brakes_at_the_deceleration() {
    let mut ramp = Ramp::new(TIMER_HZ, -50_000, rates(8_000, 2_000, 4_000)).unwrap();
    take(&mut ramp, 2_000);
    ramp.stop();
    assert!(play(&mut ramp).iter().all(|step| step.0 == Phase::Decel));
    assert_eq!(ramp.position_steps(), -6_000);
}

#[test]
fn inputs_past_the_range_are_refused() {
    let refusal = |steps, rates| Ramp::new(TIMER_HZ, steps, rates).err();
    assert_eq!(refusal(i32::MIN, rates(1, 1, 1)), Some(OutOfRange::Steps));
    assert_eq!(refusal(1, rates(1, 0, 1)), Some(OutOfRange::Acceleration));
    assert_eq!(refusal(1, rates(1, 1, 0)), Some(OutOfRange::Speed));
    assert_eq!(refusal(1, rates(1, 1, TIMER_HZ / 16 + 1)), Some(OutOfRange::Speed));
    assert_eq!(Ramp::new(u32::MAX, 1, rates(1, 1, 1)).err(), Some(OutOfRange::Acceleration));
}

/// Seeded numbers, spread evenly over their count of bits so that both ends of a range turn up.
struct Spread(u64);

impl Spread {
    fn up_to(&mut self, most: u32) -> u32 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let shift = most.leading_zeros() + (self.0 >> 16) as u32 % (32 - most.leading_zeros());
        ((self.0 >> 32) as u32 >> shift).clamp(1, most)
    }

    fn signed(&mut self, most: u32) -> i32 {
        let size = self.up_to(most) as i32;
        if self.0 & 1 << 31 == 0 { size } else { -size }
    }

    fn ramp(&mut self, most_steps: u32) -> Ramp {
        let timer_hz =
            [1_000_000, 16_000_000, 28_000_000, 180_000_000][self.up_to(999) as usize % 4];
        let rates = rates(self.up_to(u32::MAX), self.up_to(u32::MAX), self.up_to(timer_hz / 16));
        Ramp::new(timer_hz, self.signed(most_steps), rates).unwrap()
    }
}

#[test]
fn any_move_emits_exactly_its_steps_and_never_passes_top_speed() {
    let mut spread = Spread(1);
    for _ in 0..5_000 {
        let start = spread.ramp(20_000);
        let mut ramp = start.clone();
        let mut count = 0;
        while let Some(step) = ramp.next_step() {
            assert_eq!(step.backward, start.target_steps < 0, "{start:?}");
            let ticks = u64::from(step.interval_ticks) * u64::from(start.rates.top_speed);
            assert!(ticks >= u64::from(start.timer_hz), "{start:?}");
            count += 1;
        }
        assert_eq!(count, start.target_steps.abs(), "{start:?}");
    }
}

#[test]
fn the_longest_move_at_the_gentlest_rate_ends_on_its_target() {
    let mut ramp = Ramp::new(180_000_000, MAX_STEPS, rates(u32::MAX, 1, 11_250_000)).unwrap();
    assert_eq!(core::iter::from_fn(|| ramp.next_step()).count(), MAX_STEPS as usize);
}

#[test]
fn any_changes_of_target_end_on_the_last_and_reverse_only_after_braking() {
    let mut spread = Spread(2);
    for _ in 0..3_000 {
        let start = spread.ramp(5_000);
        let mut ramp = start.clone();
        let mut net = 0;
        for steps in [spread.up_to(2_000), spread.up_to(2_000), spread.up_to(2_000), u32::MAX] {
            ramp.retarget(spread.signed(5_000)).unwrap();
            for _ in 0..steps {
                let before = ramp.clone();
                let Some(step) = ramp.next_step() else { break };
                net += if step.backward { -1 } else { 1 };
                let at_rest =
                    matches!((before.phase(), before.n()), (Phase::Stop, _) | (Phase::Decel, -1));
                assert!(step.backward == before.backward || at_rest, "{start:?}");
            }
        }
        assert_eq!(net, ramp.target_steps(), "{start:?}");
    }
}

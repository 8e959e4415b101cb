//! Whole screens, as text.

use insta::assert_snapshot;

use super::driver::Driver;

#[test]
fn every_machine_at_80_by_24() {
    for (name, step) in [
        ("ejvm/fib.ejvm", 24),
        ("ijvm/triangle.j", 20),
        ("jas/stars.jas", 33),
        ("ewvm/power.vm", 19),
        ("javm/rotations.javm", 11),
        ("rstack/digits.smp", 30),
    ] {
        let (machine, _) = name.split_once('/').unwrap();
        let mut driver = Driver::sample(name);
        driver.keys(&format!("c|:goto {step}"));
        assert_snapshot!(machine, driver.screen());
    }
}

#[test]
fn wide() {
    let mut driver = Driver::sample("ejvm/divide.ejvm").sized(170, 36);
    driver.keys(":break again|c|c|#");
    assert_snapshot!(driver.screen());
}

#[test]
fn small() {
    let mut driver = Driver::sample("ejvm/fib.ejvm").sized(40, 12);
    driver.keys("p|:goto 24");
    assert_snapshot!(driver.screen());
}

#[test]
fn lesson_on_a_projector() {
    let mut driver = Driver::sample("ejvm/frames.stackstep").sized(60, 16);
    driver.keys("p|]|]");
    assert_snapshot!(driver.screen());
}

#[test]
fn why() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.keys("c|Tab|Enter");
    assert_snapshot!(driver.screen());
}

#[test]
fn calls() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys("c|:goto 60|T");
    assert_snapshot!(driver.screen());
}

#[test]
fn history() {
    let mut driver = Driver::sample("ejvm/divide.ejvm");
    driver.keys(":break done|c|v|Enter");
    assert_snapshot!(driver.screen());
}

#[test]
fn hunt() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.keys(":expect 8|c|H");
    assert_snapshot!(driver.screen());
}

#[test]
fn overflow_far_down_a_recursion() {
    let text = ".program Deep\n.method main()\n  INVOKEVIRTUAL main\n  RETURN\n.end-method\n";
    let mut driver = Driver::text("deep.ejvm", text);
    driver.keys("c");
    assert_snapshot!(driver.screen());
}

#[test]
fn errors() {
    let mut driver = Driver::text("typo.vm", "start\npushi 1\nwritie\njump nowhere\n");
    assert_snapshot!(driver.screen());
}

#[test]
fn help() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver.keys("?");
    assert_snapshot!(driver.screen());
}

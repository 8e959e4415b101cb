//! Whole screens, as text.

use insta::assert_snapshot;

use super::Driver;
use crate::source::File;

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
        let machine = name.split('/').next().unwrap();
        assert_snapshot!(
            machine,
            Driver::sample(name)
                .keys(&format!("c|:goto {step}"))
                .screen()
        );
    }
}

#[test]
fn wide() {
    assert_snapshot!(
        Driver::sample("ejvm/divide.ejvm")
            .sized(170, 36)
            .keys(":break again|c|c|#")
            .screen()
    );
}

#[test]
fn small() {
    assert_snapshot!(
        Driver::sample("ejvm/fib.ejvm")
            .sized(40, 12)
            .keys("p|:goto 24")
            .screen()
    );
}

#[test]
fn lesson_on_a_projector() {
    assert_snapshot!(
        Driver::sample("ejvm/frames.stackstep")
            .sized(60, 16)
            .keys("p|]|]")
            .screen()
    );
}

#[test]
fn why() {
    assert_snapshot!(
        Driver::sample("ejvm/change.ejvm")
            .keys("c|Tab|Enter")
            .screen()
    );
}

#[test]
fn overflow_far_down_a_recursion() {
    let text = ".program Deep\n.method main()\n  INVOKEVIRTUAL main\n  RETURN\n.end-method\n";
    assert_snapshot!(
        Driver::file(File::new("deep.ejvm", text))
            .keys("c")
            .screen()
    );
}

#[test]
fn errors() {
    assert_snapshot!(
        Driver::file(File::new(
            "typo.vm",
            "start\npushi 1\nwritie\njump nowhere\n"
        ))
        .screen()
    );
}

#[test]
fn help() {
    assert_snapshot!(Driver::sample("ejvm/hello.ejvm").keys("?").screen());
}

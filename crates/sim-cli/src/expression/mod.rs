//! Expressions in uniforms, such as `exp(u1)*u2`.

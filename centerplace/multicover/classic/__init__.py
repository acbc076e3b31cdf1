"""The paper's methods: RND's variants, the algorithms that it is compared with, and the reductions of section 3."""
